//! The commands behind code actions and lenses. They run in the server, so an editor needs no
//! code of its own for them.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{self, Error};
use tower_lsp::lsp_types::{
    Command, MessageType, Position, TextDocumentContentChangeEvent, TextEdit, Url,
};

use super::document::{self, Document, Revision};
use super::panel::drawing_title;
use super::state::Server;
use crate::analysis::{Budget, Cancellation, Limits, describe_progress};
use crate::ide::{ActionId, ActionOutcome, Drawing, LensCommand, Picture, Snapshot};
use crate::parse::Edit;

const RUN_ACTION: &str = "relator.runAction";
const KEEP_GOING: &str = "relator.keepGoing";
const DRAW: &str = "relator.draw";
const APPLY_EDITS: &str = "relator.applyEdits";
const DESCRIBE: &str = "relator.describe";
const STOP: &str = "relator.stop";
pub const ALL: [&str; 6] = [RUN_ACTION, APPLY_EDITS, KEEP_GOING, STOP, DRAW, DESCRIBE];

/// Why a command did nothing.
pub enum Halt {
    /// The user cancelled it, and needs no message.
    Cancelled,
    Because(String),
}

impl From<String> for Halt {
    fn from(reason: String) -> Self {
        Self::Because(reason)
    }
}

fn text_changed() -> Halt {
    Halt::Because("the text has changed, so it was left as it is".into())
}

pub fn of_action(revision: &Revision, title: &str, id: &ActionId) -> Command {
    let arguments = vec![json!(revision.uri), json!(revision.version), json!(id), json!(title)];
    Command::new(title.into(), RUN_ACTION.into(), Some(arguments))
}

/// For an editor whose code actions cannot carry their edits.
pub fn of_edits(revision: &Revision, title: &str, edits: Vec<Edit>) -> Command {
    let edits = revision.text.edits(edits);
    let arguments = vec![json!(revision.uri), json!(revision.version), json!(edits), json!(title)];
    Command::new(title.into(), APPLY_EDITS.into(), Some(arguments))
}

pub fn of_lens(revision: &Revision, title: String, command: LensCommand) -> Command {
    let uri = json!(revision.uri);
    let (name, arguments) = match command {
        LensCommand::Describe { offset } => {
            (DESCRIBE, vec![uri, json!(revision.text.position(offset))])
        }
        LensCommand::KeepGoing { offset } => {
            (KEEP_GOING, vec![uri, json!(revision.text.position(offset))])
        }
        LensCommand::CayleyGraph { name } => (DRAW, vec![uri, json!(name), json!(Drawing::Cayley)]),
        LensCommand::GrowthPlot { name } => (DRAW, vec![uri, json!(name), json!(Drawing::Growth)]),
    };
    Command::new(title, name.into(), Some(arguments))
}

fn read<T: DeserializeOwned>(arguments: Vec<Value>) -> jsonrpc::Result<T> {
    serde_json::from_value(arguments.into())
        .map_err(|error| Error::invalid_params(error.to_string()))
}

impl Server {
    /// A command that is well formed and fails says why in a message, which every editor shows.
    pub async fn execute(
        &self,
        command: &str,
        arguments: Vec<Value>,
    ) -> jsonrpc::Result<Option<Value>> {
        let (title, outcome) = match command {
            RUN_ACTION => {
                let (uri, version, id, title): (_, _, _, String) = read(arguments)?;
                (title.clone(), self.run_action(&uri, version, id, title).await.map(|()| None))
            }
            APPLY_EDITS => {
                let (uri, version, edits, title): (_, _, _, String) = read(arguments)?;
                (title.clone(), self.apply_listed(&uri, version, edits, title).await.map(|()| None))
            }
            DESCRIBE => {
                let (uri, position) = read(arguments)?;
                ("Describe".into(), self.describe(&uri, position).await.map(|()| None))
            }
            KEEP_GOING => {
                let (uri, position) = read(arguments)?;
                ("Keep going".into(), self.keep_going(&uri, position).await.map(|()| None))
            }
            DRAW => {
                let (uri, name, drawing): (_, String, _) = read(arguments)?;
                let title = drawing_title(drawing, &name);
                (title.clone(), self.draw(&uri, name, drawing, title).await)
            }
            STOP => {
                let (uri,) = read(arguments)?;
                ("Stop".into(), self.stop(&uri).map(|()| None))
            }
            _ => return Err(Error::invalid_params(format!("there is no command `{command}`"))),
        };
        if let Err(Halt::Because(reason)) = &outcome {
            self.peer.tell(MessageType::WARNING, &format!("{title}: {reason}")).await;
        }
        Ok(outcome.ok().flatten())
    }

    async fn run_action(
        &self,
        uri: &Url,
        version: i32,
        id: ActionId,
        title: String,
    ) -> Result<(), Halt> {
        let revisions = self.with_document(uri, Document::revisions).ok_or_else(text_changed)?;
        let revision = revisions.borrow().clone();
        let work = async {
            let asked = id.clone();
            let limits = revision.work(move |_, snapshot| snapshot.action_limits(&asked)).await?;
            let run = move |snapshot: &Snapshot, budget: &Budget| snapshot.run_action(&id, budget);
            self.with_progress(&revision, &title, limits, run).await
        };
        let outcome = tokio::select! {
            biased;
            () = document::outdated(revisions, version) => return Err(text_changed()),
            outcome = work => outcome?,
        };
        match outcome {
            ActionOutcome::Edits(edits) => {
                self.apply(&revision, revision.text.edits(edits), title).await
            }
            ActionOutcome::Document { name, text } => {
                self.show_file(name.trim_end_matches(".pres"), "pres", &text).await
            }
        }
    }

    async fn apply_listed(
        &self,
        uri: &Url,
        version: i32,
        edits: Vec<TextEdit>,
        title: String,
    ) -> Result<(), Halt> {
        let revision = self.latest(uri)?;
        if revision.version != version {
            return Err(text_changed());
        }
        self.apply(&revision, edits, title).await
    }

    /// An editor that takes no edits from the server is shown an edited copy of the file.
    async fn apply(
        &self,
        revision: &Revision,
        mut edits: Vec<TextEdit>,
        title: String,
    ) -> Result<(), Halt> {
        if self.peer.abilities().applies_edits {
            return Ok(self.peer.apply(title, self.peer.text_edit(revision, edits)).await?);
        }
        let mut copy = revision.text.clone();
        edits.sort_by_key(|edit| edit.range.start);
        for TextEdit { range, new_text: text } in edits.into_iter().rev() {
            copy.apply(&TextDocumentContentChangeEvent {
                range: Some(range),
                range_length: None,
                text,
            });
        }
        self.show_file(&title, "pres", &copy.contents()).await
    }

    async fn describe(&self, uri: &Url, position: Position) -> Result<(), Halt> {
        let revision = self.latest(uri)?;
        let described = revision
            .work(move |revision, snapshot| snapshot.describe(revision.text.offset(position)));
        let sentence = described.await?.ok_or_else(|| "there is no statement here".to_owned())?;
        self.peer.tell(MessageType::INFO, &sentence).await;
        Ok(())
    }

    async fn keep_going(&self, uri: &Url, position: Position) -> Result<(), Halt> {
        let revision = self.latest(uri)?;
        revision
            .work(move |revision, snapshot| snapshot.keep_going(revision.text.offset(position)))
            .await?;
        self.with_document(uri, |document| document.recheck(document.latest().limits));
        Ok(())
    }

    fn stop(&self, uri: &Url) -> Result<(), Halt> {
        self.latest(uri)?.cancellation.lock().cancel();
        Ok(())
    }

    async fn draw(
        &self,
        uri: &Url,
        name: String,
        drawing: Drawing,
        title: String,
    ) -> Result<Option<Value>, Halt> {
        let svg = self.drawn(uri, name, drawing).await?;
        if !self.peer.abilities().shows_pictures {
            self.show_file(&title, "svg", &svg).await?;
        }
        Ok(Some(json!({ "title": title, "svg": svg })))
    }

    pub async fn drawn(&self, uri: &Url, name: String, drawing: Drawing) -> Result<String, Halt> {
        let (revision, title) = (self.latest(uri)?, drawing_title(drawing, &name));
        let picture = match drawing {
            Drawing::Cayley => Picture::Cayley,
            Drawing::Growth => Picture::Growth,
            Drawing::Acceptor => Picture::Acceptor,
        };
        let draw =
            move |snapshot: &Snapshot, budget: &Budget| snapshot.draw(&name, picture, budget);
        self.with_progress(&revision, &title, revision.limits, draw).await
    }

    fn latest(&self, uri: &Url) -> Result<Arc<Revision>, String> {
        self.with_document(uri, Document::latest).ok_or_else(|| "the file is not open".into())
    }

    /// Dropping the future cancels the work.
    async fn with_progress<T: Send + 'static>(
        &self,
        revision: &Arc<Revision>,
        title: &str,
        limits: Limits,
        work: impl FnOnce(&Snapshot, &Budget) -> Result<T, String> + Send + 'static,
    ) -> Result<T, Halt> {
        let cancellation = Cancellation::default();
        let budget = limits.budget(&cancellation);
        let watched = budget.clone();
        let status = move || watched.progress().map(describe_progress);
        let _indicator = self.indicators.start(title.into(), cancellation.clone(), status);
        let outcome = revision.work(move |_, snapshot| work(snapshot, &budget)).await?;
        if cancellation.is_cancelled() { Err(Halt::Cancelled) } else { Ok(outcome?) }
    }

    /// Opens a result in the editor, or a picture in the system's viewer. Failing that, it says
    /// where the file is.
    async fn show_file(&self, title: &str, extension: &str, contents: &str) -> Result<(), Halt> {
        let written = self.results.write(title, extension, contents);
        let path = written
            .map_err(|error| format!("cannot write the result to a temporary file: {error}"))?;
        let is_shown = match Url::from_file_path(&path) {
            Ok(uri) => self.peer.show(uri, extension == "svg").await,
            Err(()) => false,
        };
        if !is_shown {
            let message = format!("The result is in {}", path.display());
            self.peer.tell(MessageType::INFO, &message).await;
        }
        Ok(())
    }
}
