//! The hash by which work on a statement is found again after an edit.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::Resolver;
use crate::analysis::model::{Fingerprint, Id};
use crate::parse::{Span, TokenKind};

impl Resolver<'_> {
    pub(super) fn fingerprint(&self, span: Span, needs: &[Id]) -> Fingerprint {
        let mut hashers = [DefaultHasher::new(), DefaultHasher::new()];
        hashers[1].write_u8(1);
        let first = self.tree.tokens.partition_point(|token| token.span.start < span.start);
        let tokens =
            self.tree.tokens[first..].iter().take_while(|token| token.span.end <= span.end);
        let mut kept = String::with_capacity(span.len());
        for token in
            tokens.filter(|token| !matches!(token.kind, TokenKind::Space | TokenKind::Comment))
        {
            // A line break can separate items, but a second one adds nothing.
            match token.kind {
                TokenKind::LineBreak if kept.ends_with('\n') => {}
                TokenKind::LineBreak => kept.push('\n'),
                _ => kept.extend([" ", self.tree.slice(token.span)]),
            }
        }
        let is_instance = |id: &Id| *id >= self.tree.statements.len();
        let current =
            self.statements[self.id].current.filter(|own| needs.contains(own) || is_instance(own));
        // Which instances are named follows from the rest, so a sketch has the same fingerprints.
        let needs = self.written_needs(needs);
        let earlier: Vec<_> =
            needs.iter().chain(&current).map(|&need| self.statements[need].fingerprint).collect();
        let indices = self.instances.in_scope(self.instances.origin(self.tree, self.id).1);
        let values: Vec<_> = indices.map(|own| &own.value).collect();
        let is_instance = is_instance(&self.id);
        hashers.iter_mut().for_each(|hasher| (&kept, &earlier, &values, is_instance).hash(hasher));
        Fingerprint::from(hashers[0].finish()) << 64 | Fingerprint::from(hashers[1].finish())
    }
}
