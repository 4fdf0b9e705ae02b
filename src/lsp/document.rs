//! An open file, as a series of revisions that never change.

use std::any::Any;
use std::sync::{Arc, LazyLock, OnceLock};

use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::{oneshot, watch};
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::text::Text;
use crate::analysis::{CachePool, Cancellation, Limits, STACK_BYTES};
use crate::ide::{Session, Snapshot};

/// The one thread that makes snapshots. Allocators keep freed memory by thread, so making them on
/// whichever worker is free would double the size of the process.
static PARSER: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let builder = ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES);
    builder.panic_handler(drop).build().ok()
});

/// Gives the latest revision, and is closed with the file.
pub type Revisions = watch::Receiver<Arc<Revision>>;

type Work = Box<dyn FnOnce(&Revision, &Snapshot) -> Box<dyn Any + Send> + Send>;

pub struct Document(watch::Sender<Arc<Revision>>);

/// One text under one budget. It is parsed when it is first needed, so a revision that is
/// overtaken at once costs nothing.
pub struct Revision {
    pub uri: Url,
    pub version: i32,
    pub text: Text,
    pub limits: Limits,
    /// Whether its last diagnostics have gone out. Watchers are also woken by each new verdict.
    pub checked: watch::Sender<bool>,
    /// Cancels the check of this revision, for the user's "Stop".
    pub cancellation: Mutex<Cancellation>,
    session: Arc<Session>,
    snapshot: OnceLock<Snapshot>,
}

impl Revision {
    fn new(uri: Url, version: i32, text: Text, limits: Limits, session: Arc<Session>) -> Arc<Self> {
        let (checked, cancellation, snapshot) = Default::default();
        Arc::new(Self { uri, version, text, limits, checked, cancellation, session, snapshot })
    }

    /// Runs `work` on a worker. The error says why it panicked.
    pub async fn work<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self, &Snapshot) -> T + Send + 'static,
    ) -> Result<T, String> {
        let answer = self.run(Box::new(|this, snapshot| Box::new(work(this, snapshot)))).await?;
        Ok(*answer.downcast().expect("the answer is that of `work`"))
    }

    /// Not generic, so that tokio's tasks are compiled once for all requests.
    async fn run(self: &Arc<Self>, work: Work) -> Result<Box<dyn Any + Send>, String> {
        if let (None, Some(parser)) = (self.snapshot.get(), &*PARSER) {
            let (this, (done, parsed)) = (self.clone(), oneshot::channel::<()>());
            parser.spawn(move || {
                let _done = done;
                this.snapshot();
            });
            // If the parser has panicked, it will again below, where that is reported.
            _ = parsed.await;
        }
        let this = self.clone();
        let task = tokio::task::spawn_blocking(move || work(&this, this.snapshot()));
        task.await.map_err(|error| format!("relator has a fault: {error}"))
    }

    /// Never waits for the parser.
    pub fn snapshot_if_ready(&self) -> Option<&Snapshot> {
        self.snapshot.get().map(Snapshot::fullest)
    }

    /// How far its check has got.
    pub fn progress(&self) -> Option<String> {
        let running = self.snapshot_if_ready()?.running()?;
        let line = self.text.position(running.offset).line + 1;
        Some(format!("{}/{}, line {line}: {}", running.done, running.total, running.message))
    }

    /// Frees a revision that has been overtaken, on the thread that made its snapshot. That takes
    /// half as long as making one, which the thread of the messages cannot spare.
    pub fn retire(self: Arc<Self>) {
        if let Some(parser) = &*PARSER {
            parser.spawn(move || drop(self));
        }
    }

    fn snapshot(&self) -> &Snapshot {
        self.snapshot
            .get_or_init(|| self.session.snapshot(&self.text.contents(), self.limits))
            .fullest()
    }
}

impl Document {
    pub fn open(item: TextDocumentItem, limits: Limits, caches: &CachePool) -> Self {
        let text = Text::new(&item.text);
        Self(watch::Sender::new(Revision::new(
            item.uri,
            item.version,
            text,
            limits,
            Arc::new(Session::new(caches)),
        )))
    }

    pub fn latest(&self) -> Arc<Revision> {
        self.0.borrow().clone()
    }

    pub fn revisions(&self) -> Revisions {
        self.0.subscribe()
    }

    pub fn edit(&self, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        let latest = self.latest();
        let mut text = latest.text.clone();
        changes.iter().for_each(|change| text.apply(change));
        self.supersede(version, text, latest.limits);
    }

    /// Checks the same text again, from where the work stopped.
    pub fn recheck(&self, limits: Limits) {
        let latest = self.latest();
        self.supersede(latest.version, latest.text.clone(), limits);
    }

    fn supersede(&self, version: i32, text: Text, limits: Limits) {
        let old = self.latest();
        self.0.send_replace(Revision::new(
            old.uri.clone(),
            version,
            text,
            limits,
            old.session.clone(),
        ));
    }
}

/// Waits until the latest revision is checked, or the file is closed.
pub async fn checked(mut revisions: Revisions) {
    loop {
        let mut checked = revisions.borrow_and_update().checked.subscribe();
        tokio::select! {
            biased;
            change = revisions.changed() => if change.is_err() { return },
            _ = checked.wait_for(|&checked| checked) => return,
        }
    }
}

/// Waits until the text is no longer that of `version`, or the file is closed.
pub async fn outdated(mut revisions: Revisions, version: i32) {
    _ = revisions.wait_for(|latest| latest.version != version).await;
}
