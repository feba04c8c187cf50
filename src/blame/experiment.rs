//! What small edits to the suspected places do to the failures and the passes.

use super::case::{Case, Fate, Symptom};
use super::gather::Pool;
use super::lab::{Clock, Lab};
use super::log::{Edit, EditKind};
use crate::config::Setup;
use crate::halt::Halt;

/// The share of the passes that a repair may slow. Verification gives them their full limit.
const SLOWED_SHARE: f64 = 0.05;

/// So many of so many.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tally(pub(super) usize, pub(super) usize);

impl Tally {
    fn add(&mut self, count: usize, of: usize) {
        *self = Tally(self.0 + count, self.1 + of);
    }

    pub(super) fn share(self) -> f64 {
        self.0 as f64 / self.1.max(1) as f64
    }
}

#[derive(Clone, Debug)]
pub(super) struct Effect {
    pub(super) edit: Edit,
    /// Of the failures tried.
    pub(super) cured: Tally,
    /// Of the passes tried.
    pub(super) broken: Tally,
    /// Those of the broken that only ran out of steps.
    pub(super) slowed: usize,
}

impl Effect {
    /// A prover with two bugs may fail near the first for the second, so a few failures may stay.
    /// A search that is made complete is slower, so a few passes may be slowed.
    pub(super) fn may_repair(&self) -> bool {
        self.edit.splice.is_some() && self.cured.share() >= 0.9 && self.is_harmless()
    }

    fn is_harmless(&self) -> bool {
        self.broken.0 == self.slowed && self.broken.share() <= SLOWED_SHARE
    }
}

pub(super) struct Experimenter<'a> {
    pub(super) setup: &'a Setup,
    pub(super) symptom: Symptom,
    pub(super) lab: &'a mut Lab,
    pub(super) pool: &'a Pool,
    pub(super) limit: u64,
    pub(super) tried: usize,
}

impl Experimenter<'_> {
    /// The effects of those edits of a unit that are of the wanted kinds and cure something.
    pub(super) fn on(
        &mut self,
        unit: &str,
        wanted: &[EditKind],
        clock: Clock<'_>,
    ) -> Result<Vec<Effect>, Halt> {
        let mut effects = Vec::new();
        for edit in self.lab.edits(unit, clock)? {
            if wanted.contains(&edit.kind) && !clock.is_up() {
                self.tried += 1;
                effects.extend(self.effect(edit, clock)?);
            }
        }
        Ok(effects)
    }

    /// Most edits cure nothing or break much, and a few cases show that.
    fn effect(&mut self, edit: Edit, clock: Clock<'_>) -> Result<Option<Effect>, Halt> {
        let pool = self.pool;
        let mut failures = pool.seeds.iter().chain(pool.failures.iter().rev());
        let [theorems, others] = &pool.passes;
        let rounds = 0..theorems.len().max(others.len());
        let mut passes = rounds.flat_map(|at| theorems.get(at).into_iter().chain(others.get(at)));
        let mut effect = Effect {
            edit,
            cured: Tally::default(),
            broken: Tally::default(),
            slowed: 0,
        };
        for (more_failures, more_passes) in [(1, 0), (5, 10), (10, 40), (50, 250)] {
            let cases: Vec<Case> = failures.by_ref().take(more_failures).cloned().collect();
            let Some((passed, _)) = self.passed(&cases, &effect.edit, clock)? else {
                return Ok(None);
            };
            effect.cured.add(passed, cases.len());
            if effect.cured.0 == 0 {
                return Ok(None);
            }
            let cases: Vec<Case> = passes.by_ref().take(more_passes).cloned().collect();
            let Some((passed, slowed)) = self.passed(&cases, &effect.edit, clock)? else {
                return Ok(None);
            };
            effect.broken.add(cases.len() - passed, cases.len());
            effect.slowed += slowed;
            if effect.cured.share() < 0.6 || effect.broken.0 > 2 && !effect.is_harmless() {
                break;
            }
        }
        Ok(Some(effect))
    }

    /// How many cases pass under the edit, and how many are cut; None if the time ran out.
    fn passed(
        &mut self,
        cases: &[Case],
        edit: &Edit,
        clock: Clock<'_>,
    ) -> Result<Option<(usize, usize)>, Halt> {
        let slack = self.lab.language.tick() / 4;
        let limit = |case: &Case| (20 * case.steps + slack).min(2 * self.limit);
        let runs = match self.lab.run(cases, limit, Some(edit), clock) {
            // An edit can break the prover so that it no longer fits its table.
            Err(Halt::BadInput(_)) => return Ok(Some((0, 0))),
            runs => runs?,
        };
        let fates = cases.iter().zip(&runs);
        let passed =
            fates.filter(|(case, run)| self.symptom.fate(self.setup, case, &run.0) == Fate::Passes);
        let slowed = runs.iter().filter(|(_, trace)| trace.cut);
        Ok((runs.len() == cases.len()).then(|| (passed.count(), slowed.count())))
    }
}
