//! One worker's live suspect: keeping it fed with cases, and settling its outcomes.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::accuse::{Accusation, History};
use super::case::{Case, hardening_seed};
use super::examiner::Examiner;
use super::judge::{self, Ruling};
use super::ledger::{Aftermath, Settled};
use super::oracle::Expectation;
use super::schedule::Batch;
use super::source::Draw;
use super::{Halt, Shared};
use crate::config::Kind;
use crate::locks::Lock;
use crate::suspect::{Answer, Limit, Outcome, Request, Suspect};

/// Enough work is kept under way that the suspect never waits for us, and no more.
const SECONDS_AHEAD: f64 = 0.025;
const CASES_AHEAD: usize = 2048;

/// Making a batch stops here, in case its formulas turn out dearer than those before.
const MAKING_TIME: Duration = Duration::from_millis(50);

/// About what it costs to start a process again.
const RESTART_SECONDS: f64 = 0.1;

/// When the budget is spent, cases under way get this much longer. The rest are not counted.
pub(super) const LAST_ORDERS: f64 = 0.15;

struct Sent {
    case: Case,
    /// The seconds that it took to make, and that it is expected to take in all.
    making: f64,
    cost: f64,
    /// Whether it has less than the full time limit.
    hurried: bool,
    second_try: bool,
    before: Option<Outcome>,
}

pub(super) struct Pipeline<'a> {
    shared: &'a Shared,
    prover: usize,
    examiner: Examiner<'a>,
    suspect: Suspect,
    under_way: VecDeque<Sent>,
    seconds_ahead: f64,
    history: History,
    settled: Vec<Settled>,
}

impl<'a> Pipeline<'a> {
    pub(super) fn new(shared: &'a Shared, prover: usize) -> Result<Pipeline<'a>, Halt> {
        let examiner = shared.examiner(prover);
        Ok(Pipeline {
            shared,
            prover,
            suspect: examiner.fresh()?,
            examiner,
            under_way: VecDeque::new(),
            seconds_ahead: 0.0,
            history: History::default(),
            settled: Vec::new(),
        })
    }

    pub(super) fn is_idle(&self) -> bool {
        self.under_way.is_empty()
    }

    pub(super) fn dismiss(&mut self) {
        self.suspect.dismiss();
    }

    /// Sends one more batch, if there is room for it and a stream to take it from.
    pub(super) fn top_up(&mut self) -> Result<bool, Halt> {
        if self.under_way.len() >= CASES_AHEAD
            || self.seconds_ahead >= SECONDS_AHEAD && self.under_way.len() >= 2
        {
            return Ok(false);
        }
        let timeout = self.examiner.target.table().timeout.0;
        let mut ledger = self.shared.ledger.locked();
        let schedule = &mut ledger.desks[self.prover].schedule;
        if let Some(case) = schedule.next_slow(timeout) {
            self.retry(case);
            return Ok(true);
        }
        let patience = schedule
            .patience()
            .filter(|&patience| self.shared.plan.is_default && patience < timeout);
        let Some(batch) = schedule.next_batch() else {
            return Ok(false);
        };
        drop(ledger);
        self.send(&batch, patience)?;
        self.commit();
        Ok(true)
    }

    /// Gives a postponed case the full limit.
    pub(super) fn retry(&mut self, case: Case) {
        let (mut requests, limit) = (Vec::new(), self.examiner.limit(&case.trial));
        self.enqueue(
            Sent {
                case,
                making: 0.0,
                cost: SECONDS_AHEAD,
                hurried: false,
                second_try: true,
                before: None,
            },
            limit,
            &mut requests,
        );
        self.suspect.submit(requests);
    }

    fn enqueue(&mut self, sent: Sent, limit: Limit, requests: &mut Vec<Request>) {
        let trial = &sent.case.trial;
        requests.extend(
            trial
                .before
                .iter()
                .chain([&trial.question])
                .map(|question| question.request(limit)),
        );
        self.seconds_ahead += sent.cost;
        self.under_way.push_back(sent);
    }

    fn send(&mut self, batch: &Batch, patience: Option<Duration>) -> Result<(), Halt> {
        let started = Instant::now();
        let (first, mut requests) = (self.under_way.len(), Vec::with_capacity(batch.cases));
        let (mut made, mut length) = (0, None);
        let feed = &self.shared.feeds[self.prover][batch.stream];
        while made < batch.cases
            && (made % 16 != 1 && batch.cost < 1e-4 || started.elapsed() < MAKING_TIME)
        {
            let drawn = feed.locked().draw();
            let (turn, draw) = match drawn {
                Ok(drawn) => drawn,
                Err(turns) => {
                    length = Some(turns);
                    break;
                }
            };
            made += 1;
            let case = match self.make(batch.stream, turn, draw)? {
                Ok(case) => case,
                Err(aftermath) => {
                    let (ruling, elapsed) = (Ruling::Skipped, Duration::ZERO);
                    self.settled.push(Settled {
                        stream: batch.stream,
                        turn,
                        ruling,
                        size: 0,
                        elapsed,
                        seconds: 0.0,
                        second_try: false,
                        aftermath,
                    });
                    continue;
                }
            };
            let usual = self.examiner.limit(&case.trial);
            let hurry = patience.filter(|_| matches!(usual, Limit::Full(_)));
            let sent = Sent {
                case,
                making: 0.0,
                cost: batch.cost,
                hurried: hurry.is_some(),
                second_try: false,
                before: None,
            };
            self.enqueue(sent, hurry.map_or(usual, Limit::Brief), &mut requests);
        }
        self.suspect.submit(requests);
        let making = started.elapsed().as_secs_f64() / made.max(1) as f64;
        self.under_way
            .range_mut(first..)
            .for_each(|sent| sent.making = making);
        self.settled
            .iter_mut()
            .for_each(|skipped| skipped.seconds = making);
        if made < batch.cases {
            let mut ledger = self.shared.ledger.locked();
            ledger.desks[self.prover].schedule.give_back(
                batch.stream,
                batch.cases - made,
                length.is_some(),
            );
            let progress = &mut ledger.record.tallies[self.prover].streams[batch.stream];
            progress.length = progress.length.or(length);
        }
        Ok(())
    }

    /// The inner error says why the case is skipped.
    fn make(
        &mut self,
        stream: usize,
        turn: u64,
        draw: Draw,
    ) -> Result<Result<Case, Aftermath>, Halt> {
        let (plan, target) = (&self.shared.plan, self.examiner.target);
        let drawn = match draw {
            Ok(drawn) => drawn,
            Err(reason) if plan.is_default => return Ok(Err(Aftermath::Skipped(reason))),
            Err(reason) => return Err(Halt::BadInput(reason)),
        };
        let known = match self.examiner.oracle.expect(target.table().logic, &drawn) {
            Ok(Expectation::Known(verdict, basis)) => Some((verdict, basis)),
            Ok(Expectation::Undecided) => None,
            Ok(Expectation::Clash(message)) => return Ok(Err(Aftermath::Clash(message))),
            // The user chose a gold of a smaller language, but not these formulas.
            Err(Halt::BadInput(reason)) if plan.is_default => {
                return Ok(Err(Aftermath::Skipped(reason)));
            }
            Err(halt) => return Err(halt),
        };
        let seed = hardening_seed(plan.description.seed, plan.shard.index(turn));
        Ok(Case::new(
            target,
            (stream, turn),
            drawn,
            known,
            (&plan.streams[stream].chain, seed),
        )
        .map_err(Aftermath::Skipped))
    }

    /// Waits a moment for outcomes, and enters their cases in the ledger.
    pub(super) fn collect(&mut self) -> Result<(), Halt> {
        let outcomes = self.suspect.collect();
        // Whatever interrupted us may have hit the suspect too.
        self.shared.go_on()?;
        let result = self.settle_all(outcomes?);
        self.commit();
        result
    }

    fn settle_all(&mut self, outcomes: Vec<Outcome>) -> Result<(), Halt> {
        for outcome in outcomes {
            let Some(mut sent) = self.under_way.pop_front() else {
                break;
            };
            if sent.case.trial.before.is_some() && sent.before.is_none() {
                sent.before = Some(outcome);
                self.under_way.push_front(sent);
                continue;
            }
            self.seconds_ahead -= sent.cost;
            // Each failure may cost a fresh process, and many may be waiting.
            if matches!(self.settle(sent, outcome)?, Ruling::Failed(_))
                && self.shared.is_past_budget(LAST_ORDERS)
            {
                self.under_way.clear();
            }
        }
        Ok(())
    }

    fn settle(&mut self, mut sent: Sent, mut outcome: Outcome) -> Result<Ruling, Halt> {
        let table = self.examiner.target.table();
        let mut seconds = sent.making
            + outcome.elapsed.as_secs_f64()
            + sent
                .before
                .as_ref()
                .map_or(0.0, |before| before.elapsed.as_secs_f64());
        let mut ruling = judge::judge(
            table,
            sent.case.trial.expected,
            outcome.answer,
            sent.before.as_ref().map(|before| before.answer),
        );
        if let (Ruling::Undecided, Some(before)) = (ruling, sent.before.take())
            && let failed @ Ruling::Failed(_) = judge::judge(table, None, before.answer, None)
            && let Some(source) = sent.case.trial.before.take()
        {
            // It failed on the source formula, so that is the one to report.
            (ruling, outcome) = (failed, before);
            sent.case.trial.question = source;
            sent.case.hardened = sent.case.source.clone();
        }
        let Sent {
            case,
            hurried,
            second_try,
            ..
        } = sent;
        let (stream, turn, elapsed) = (case.stream, case.turn, outcome.elapsed);
        if !matches!(outcome.answer, Answer::Verdict(_) | Answer::Unknown) && table.prolog.is_none()
        {
            seconds += RESTART_SECONDS.min(table.timeout.0.as_secs_f64());
        }
        let aftermath = match ruling {
            Ruling::Failed(Kind::Timeout) if hurried => {
                ruling = Ruling::Postponed;
                let suspicious = self.shared.passed_before(self.prover, &case)
                    || self.examiner.oracle.is_easy(&case.trial.question.formula);
                if suspicious {
                    Aftermath::Postponed(Box::new(case.clone()))
                } else {
                    Aftermath::Nothing
                }
            }
            Ruling::Failed(kind) => {
                // Earlier verdicts show that the prover is set up right, so they go in first.
                self.commit();
                let started = Instant::now();
                let accusation = Accusation {
                    shared: self.shared,
                    prover: self.prover,
                    case: &case,
                    history: &self.history,
                };
                let failure = accusation.make(&mut self.examiner, kind, outcome)?;
                seconds += started.elapsed().as_secs_f64();
                ruling = failure
                    .as_ref()
                    .map_or(Ruling::Skipped, |(label, _)| Ruling::Failed(label.kind));
                failure.map_or(
                    Aftermath::Skipped("it hardly got any CPU time".to_owned()),
                    |failure| Aftermath::Failure(Box::new(failure)),
                )
            }
            Ruling::Skipped => Aftermath::Skipped(outcome.detail),
            Ruling::Unknown if self.shared.passed_before(self.prover, &case) => {
                Aftermath::NewlyUnknown
            }
            _ => Aftermath::Nothing,
        };
        let size = case.trial.question.formula.size();
        self.settled.push(Settled {
            stream,
            turn,
            ruling,
            size,
            elapsed,
            seconds,
            second_try,
            aftermath,
        });
        case.trial
            .before
            .into_iter()
            .chain([case.trial.question])
            .for_each(|question| self.history.push(question));
        Ok(ruling)
    }

    fn commit(&mut self) {
        if !self.settled.is_empty() {
            let now = self.shared.search_seconds();
            let mut ledger = self.shared.ledger.locked();
            self.settled
                .drain(..)
                .for_each(|settled| ledger.enter(&self.shared.plan, self.prover, settled, now));
        }
    }
}
