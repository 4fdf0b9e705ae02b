//! What each side tells the other that it can do.

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::markup::Format;
use super::panel::InfoOffer;
use super::{commands, convert};

/// What the editor can do.
#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub gives_settings: bool,
    pub registers_settings: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub applies_edits: bool,
    pub takes_versioned_edits: bool,
    /// Without this, a code action is a bare command.
    pub takes_action_literals: bool,
    pub takes_label_offsets: bool,
    pub takes_related_places: bool,
    /// Kinds such as "struct", which the first version of the protocol did not have.
    pub takes_new_completion_kinds: bool,
    pub takes_new_symbol_kinds: bool,
    pub prepares_renames: bool,
    pub hover_format: Format,
    pub completion_format: Format,
    pub signature_format: Format,
    pub takes_snippets: bool,
    pub nests_symbols: bool,
    pub shows_progress: bool,
    pub shows_documents: bool,
    /// It shows what `relator.draw` returns.
    pub shows_pictures: bool,
    /// It has a panel, and takes `relator/status`.
    pub info_offer: Option<InfoOffer>,
}

/// The parameters of `initialize`, in a shape that tower-lsp always accepts. It refuses the whole
/// request over one value that it does not know, and newer editors send such values. So the
/// editor's capabilities travel unread, in the field `experimental`.
pub fn acceptable(params: &Value) -> Value {
    json!({
        "processId": params["processId"].as_u64().and_then(|id| u32::try_from(id).ok()),
        "initializationOptions": params["initializationOptions"],
        "capabilities": { "experimental": params["capabilities"] },
    })
}

/// The parameters must have gone through [`acceptable`].
impl From<&InitializeParams> for Abilities {
    fn from(params: &InitializeParams) -> Self {
        let all = params.capabilities.experimental.as_ref().unwrap_or(&Value::Null);
        let at = |path| all.pointer(path).unwrap_or(&Value::Null);
        let has = |path| !matches!(at(path), Value::Null | Value::Bool(false));
        let options = params.initialization_options.as_ref();
        Self {
            gives_settings: has("/workspace/configuration"),
            registers_settings: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            applies_edits: has("/workspace/applyEdit"),
            // Neovim names only `resourceOperations`, which cannot work without `documentChanges`.
            takes_versioned_edits: has("/workspace/workspaceEdit/documentChanges")
                || has("/workspace/workspaceEdit/resourceOperations"),
            takes_action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            takes_label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            takes_related_places: has("/textDocument/publishDiagnostics/relatedInformation"),
            takes_new_completion_kinds: has("/textDocument/completion/completionItemKind/valueSet"),
            takes_new_symbol_kinds: has("/textDocument/documentSymbol/symbolKind/valueSet"),
            prepares_renames: has("/textDocument/rename/prepareSupport"),
            hover_format: Format::preferred(at("/textDocument/hover/contentFormat")),
            completion_format: Format::preferred(at(
                "/textDocument/completion/completionItem/documentationFormat",
            )),
            signature_format: Format::preferred(at(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            )),
            takes_snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            nests_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            shows_progress: has("/window/workDoneProgress"),
            shows_documents: has("/window/showDocument/support"),
            shows_pictures: options.is_some_and(|options| options["showsPictures"] == true),
            info_offer: options
                .and_then(|options| serde_json::from_value(options["showsInfo"].clone()).ok()),
        }
    }
}

pub fn of_server(editor: Abilities) -> ServerCapabilities {
    let strings = |items: &[&str]| items.iter().map(ToString::to_string).collect();
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let actions = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE]),
        ..Default::default()
    };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let tokens = SemanticTokensOptions {
        legend: convert::token_legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions::default()),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(strings(&["(", ","])),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        rename_provider: Some(if editor.prepares_renames {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        code_action_provider: Some(if editor.takes_action_literals {
            actions.into()
        } else {
            true.into()
        }),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        semantic_tokens_provider: Some(tokens.into()),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: strings(&commands::ALL),
            ..Default::default()
        }),
        ..Default::default()
    }
}
