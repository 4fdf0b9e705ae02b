//! `relator check` and `relator run`: files in parallel, findings in a fixed order.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::Duration;

use parking_lot::RwLock;

use super::arguments::Lint;
use super::input::{self, Input};
use super::progress::Progress;
use super::report::{self, Finding, Report, SourceFile, StatementResult};
use super::{Exit, after_writing, complain, interrupt_on_ctrl_c};
use crate::algebra::work::budget::allocated_bytes;
use crate::analysis::model::Id;
use crate::analysis::{
    Analysis, Cache, Cancellation, Code, Diagnostic, Evaluator, Limits, STACK_BYTES, Status, Stop,
    Verdict,
};
use crate::parse::StatementKind;

const REDRAW: Duration = Duration::from_millis(100);

/// How many findings may wait for a slow reader of the report.
const BACKLOG: usize = 256;

/// A file of more than the cap divided by this may take an eighth of it, and is checked alone.
const LARGE_FILE_DIVISOR: usize = 512;

pub fn run(options: &Lint, evaluates: bool) -> Exit {
    let inputs = input::find(&options.paths);
    let cores = || {
        options
            .resources
            .threads
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
    };
    let workers = if inputs.len() > 1 { cores().min(inputs.len()) } else { 1 };
    let job = Arc::new(Job {
        inputs,
        next: AtomicUsize::new(0),
        limits: options.resources.limits(),
        evaluates,
        interrupt: interrupt_on_ctrl_c(),
        progress: Progress::new(),
        memory: (workers > 1).then(RwLock::default),
        open_files: RwLock::default(),
    });
    let (sender, receiver) = mpsc::sync_channel(BACKLOG);
    for _ in 0..workers {
        let (job, sender) = (job.clone(), sender.clone());
        // Not joined: the process need not wait while the last engines are freed.
        if let Err(error) =
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || job.work(&sender))
        {
            return complain(format_args!("cannot start a thread: {error}"));
        }
    }
    drop(sender);
    job.collect(&receiver, report::new(options.format))
}

struct Job {
    inputs: Vec<Input>,
    next: AtomicUsize,
    limits: Limits,
    evaluates: bool,
    interrupt: Cancellation,
    progress: Progress,
    /// Files share the memory. A statement that runs out takes this to try once more alone.
    memory: Option<RwLock<()>>,
    /// Each open file holds this. One that needs all the memory to be read holds it alone.
    open_files: RwLock<()>,
}

struct Loaded {
    file: SourceFile,
    analysis: Analysis,
    /// Why the file could not be read. Its text is then empty.
    fault: Option<Diagnostic>,
}

enum Event {
    Opened(Arc<SourceFile>),
    Found(Finding),
    Closed,
}

impl Job {
    fn work(&self, sender: &SyncSender<(usize, Event)>) {
        loop {
            let place = self.next.fetch_add(1, Relaxed);
            let Some(input) = self.inputs.get(place) else { return };
            self.file(place, input, &|event| drop(sender.send((place, event))));
        }
    }

    fn file(&self, place: usize, input: &Input, send: &dyn Fn(Event)) {
        let most = (self.limits.cap() / LARGE_FILE_DIVISOR) as u64;
        if input.size().is_some_and(|size| size <= most) {
            let _shared = self.open_files.read();
            let loaded = self.load(input);
            if loaded.fault.is_none() && loaded.analysis.tree.refusal().is_none() {
                return self.check(place, loaded, send);
            }
        }
        let _alone = self.open_files.write();
        self.check(place, self.load(input), send);
    }

    fn load(&self, input: &Input) -> Loaded {
        let (text, fault) = input
            .read(&self.limits)
            .map_or_else(|fault| (String::new(), Some(*fault)), |decoded| (decoded.text, None));
        let analysis = Analysis::within(&text, &self.limits, false);
        Loaded { file: SourceFile::new(input.name(), text), analysis, fault }
    }

    fn check(&self, place: usize, loaded: Loaded, send: &dyn Fn(Event)) {
        let Loaded { file, analysis, fault } = loaded;
        let (file, cache) = (Arc::new(file), Cache::default());
        send(Event::Opened(file.clone()));
        let mut known = fault.into_iter().chain(analysis.diagnostics.iter().cloned()).peekable();
        let mut is_interrupted = false;
        for (id, statement) in analysis.tree.statements.iter().enumerate() {
            while let Some(diagnostic) =
                known.next_if(|diagnostic| diagnostic.span.start <= statement.span.end)
            {
                send(Event::Found(Finding::Diagnostic(diagnostic)));
            }
            let is_eval = matches!(statement.kind, StatementKind::Eval(_));
            if is_eval && !self.evaluates {
                continue;
            }
            let verdict = match analysis.meaning(id) {
                None => Status::Error.into(),
                Some(_) if is_interrupted => Status::Unknown.into(),
                Some(_) => self.verdict(&analysis, &cache, id, (place, &file)),
            };
            // The engines are freed by now, so it is the report that has filled the memory.
            if verdict.exhausted == Some(Stop::Memory) && self.is_full_when_idle() {
                let message = self.limits.too_large("the report on the rest of the file");
                let error = Diagnostic::new(Code::TooLarge, statement.keyword, message);
                send(Event::Found(Finding::Diagnostic(error)));
                break;
            }
            is_interrupted |= verdict.exhausted == Some(Stop::Cancelled);
            verdict
                .diagnostics
                .into_iter()
                .for_each(|diagnostic| send(Event::Found(Finding::Diagnostic(diagnostic))));
            if self.evaluates && matches!(verdict.status, Status::Done | Status::Fails) {
                let budget = self.limits.budget(&self.interrupt);
                let evaluator = Evaluator { analysis: &analysis, cache: &cache, budget: &budget };
                if let Some(note) = evaluator.default_commutation(id) {
                    send(Event::Found(Finding::Note(note)));
                }
            }
            if is_eval || matches!(statement.kind, StatementKind::Assert(_)) {
                send(Event::Found(Finding::Result(StatementResult {
                    span: statement.span,
                    is_eval,
                    reason: verdict.reason.map(|grounds| grounds.to_string()),
                    status: verdict.status,
                    value: verdict.value,
                    rows: verdict.rows,
                    is_only_reduced: verdict.is_only_reduced,
                })));
            }
        }
        known.for_each(|diagnostic| send(Event::Found(Finding::Diagnostic(diagnostic))));
        self.progress.end(place);
        send(Event::Closed);
    }

    fn is_full_when_idle(&self) -> bool {
        let _idle = self.memory.as_ref().map(RwLock::write);
        allocated_bytes() > self.limits.cap()
    }

    fn verdict(
        &self,
        analysis: &Analysis,
        cache: &Cache,
        id: Id,
        (place, file): (usize, &SourceFile),
    ) -> Verdict {
        let attempt = || {
            let budget = self.limits.budget(&self.interrupt);
            self.progress.begin(
                place,
                || format!("{}:{}", file.name, file.line(analysis.tree.statements[id].span.start)),
                &budget,
            );
            Evaluator { analysis, cache, budget: &budget }.verdict(id, &self.limits)
        };
        let Some(memory) = &self.memory else { return attempt() };
        let verdict = {
            let _shared = memory.read();
            attempt()
        };
        if verdict.exhausted != Some(Stop::Memory) {
            return verdict;
        }
        let _alone = memory.write();
        attempt()
    }

    /// Reports on each file in turn, holding back what is found in later ones.
    fn collect(&self, receiver: &Receiver<(usize, Event)>, mut report: Box<dyn Report>) -> Exit {
        let mut waiting: Vec<VecDeque<Event>> =
            self.inputs.iter().map(|_| VecDeque::new()).collect();
        let (mut exit, mut written) = (Exit::Success, Ok(()));
        for place in 0..self.inputs.len() {
            let mut file = None;
            loop {
                let Some(event) = waiting[place].pop_front() else {
                    match receiver.recv_timeout(REDRAW) {
                        Ok((from, event)) => waiting[from].push_back(event),
                        Err(RecvTimeoutError::Timeout) => self.progress.draw(),
                        Err(RecvTimeoutError::Disconnected) => {
                            return complain(format_args!(
                                "relator has a fault, and could not finish {}",
                                self.inputs[place].name()
                            ));
                        }
                    }
                    continue;
                };
                match (event, &file) {
                    (Event::Opened(opened), _) => report.open(file.insert(opened)),
                    (Event::Found(finding), Some(file)) => {
                        exit = exit.max(finding.exit());
                        self.progress.clear();
                        written = written.and_then(|()| report.add(file, &finding));
                    }
                    _ => break,
                }
                if written.is_err() {
                    self.interrupt.cancel();
                    return exit.max(after_writing(written));
                }
            }
        }
        self.progress.clear();
        exit.max(after_writing(report.finish()))
    }
}
