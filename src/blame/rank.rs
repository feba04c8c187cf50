//! From clues and experiments to places in order of suspicion, each with its reasons.
//!
//! A place is as suspicious as its best clue. The factors were set on planted faults, with
//! `benches/blame`.

use std::collections::{BTreeMap, HashSet};

use super::case::Symptom;
use super::experiment::Effect;
use super::log::{EditKind, Event, Happened, Log, Unit};
use super::spectrum::{FAILURES, Seen, Spectrum};
use crate::formula::Verdict;

pub(super) struct Suspected {
    /// A position in [`Log::units`].
    pub(super) unit: usize,
    pub(super) name: String,
    pub(super) score: f64,
    pub(super) reasons: Vec<String>,
    /// Whether the suspicion is of a rule that is missing, and not of this clause.
    pub(super) gap: bool,
}

fn is_gap(happened: Happened) -> bool {
    use Happened::{Failed, Relayed, Undefined, Unmatched};
    matches!(happened, Failed | Relayed | Unmatched | Undefined)
}

/// How likely something that goes with failure is to be its cause, and not a consequence.
fn weight(clue: &Event, symptom: Symptom) -> f64 {
    let kind = match (clue.happened, symptom) {
        (Happened::Retried, Symptom::Hangs) => 4.0,
        (Happened::Undefined | Happened::Raised, _) => 3.0,
        (Happened::Late, Symptom::Hangs) => 1.6,
        (Happened::Unmatched, _) => 1.3,
        (Happened::Retried, _) => 1.2,
        (Happened::Relayed, _) => 0.7,
        (Happened::Late, Symptom::Denies(_) | Symptom::Crashes) => 0.0,
        _ => 1.0,
    };
    // Of two clues that are equally good, the plainer one.
    kind * 0.98f64.powi(detail(clue) as i32)
}

fn detail(clue: &Event) -> usize {
    clue.details.iter().filter(|&detail| detail != "_").count()
}

/// The most that can be said of the calls in a gap, as that is the head of the missing rule.
fn fullest<'a>(spectrum: &'a Spectrum, clue: &'a Event, seen: Seen) -> &'a Event {
    let same = spectrum.clues().filter(|(other, its)| {
        (other.unit, other.happened, its.counts) == (clue.unit, clue.happened, seen.counts)
    });
    let same = same
        .map(|(other, _)| other)
        .filter(|it| is_gap(it.happened));
    same.max_by_key(|other| detail(other)).unwrap_or(clue)
}

/// From 0 to 1: in all failures, in few passes, and early.
fn suspicion(spectrum: &Spectrum, seen: Seen, symptom: Symptom) -> f64 {
    // A cause is often harmless where the answer that it brings about is the right one.
    let weights = match symptom {
        Symptom::Denies(Verdict::Provable) => [0.5, 0.25],
        Symptom::Denies(Verdict::Unprovable) => [0.25, 0.5],
        Symptom::Crashes | Symptom::Hangs => [0.375, 0.375],
    };
    let rarity = |side: usize| {
        let rate = (f64::from(seen.counts[side]) + 0.5) / f64::from(spectrum.cases[side] + 1);
        (0.2 / (rate + 0.2)).powf(weights[side]) * (1.0 - 0.95 * rate).powf(0.1)
    };
    let recall = f64::from(seen.counts[FAILURES]) / f64::from(spectrum.cases[FAILURES]);
    recall.powi(3) * rarity(0) * rarity(1) * (-0.3 * seen.lateness()).exp()
}

fn worth(effect: &Effect) -> f64 {
    effect.cured.share() * (1.0 - effect.broken.share()).powi(2)
}

fn described(clue: &Event, unit: &Unit) -> String {
    let details = clue.details.join(", ");
    let functor = unit.name.rsplit_once('/').map_or("", |(name, _)| name);
    let is_general = clue.details.iter().all(|detail| detail == "_");
    let call = match is_general {
        true => "a call".to_owned(),
        false => format!("`{functor}({details})`"),
    };
    match clue.happened {
        Happened::Entered => "it is reached".to_owned(),
        Happened::Late => "it still runs long after most cases have ended".to_owned(),
        Happened::Passed => format!("it gets past its goal number {details}"),
        Happened::Succeeded if is_general => "it succeeds".to_owned(),
        Happened::Succeeded => format!("it succeeds on {call}"),
        Happened::Unbound => format!("it leaves argument {details} unbound"),
        Happened::Retried => "a cut may be missing: backtracking finds a second answer".to_owned(),
        Happened::Failed | Happened::Relayed => {
            format!("a rule may be missing: the search gives up on {call}")
        }
        Happened::Unmatched => format!("a rule may be missing: no clause matches {call}"),
        Happened::Undefined => format!("{} calls it, but it has no clause,", unit.name),
        Happened::Raised => "the crash comes from here".to_owned(),
        Happened::Jumped => format!("it goes on to line {details}"),
        Happened::Returned => format!("it returns {details}"),
    }
}

pub(super) fn rank(
    log: &Log,
    spectrum: &Spectrum,
    effects: &[Effect],
    symptom: Symptom,
) -> Vec<Suspected> {
    let mut best: BTreeMap<(usize, bool), (f64, &Event, Seen)> = BTreeMap::new();
    for (clue, seen) in spectrum.clues() {
        let own = (
            weight(clue, symptom) * suspicion(spectrum, seen, symptom),
            clue,
            seen,
        );
        let kept = best
            .entry((clue.unit, is_gap(clue.happened)))
            .or_insert(own);
        if own.0 > kept.0 {
            *kept = own;
        }
    }
    // A variable that occurs once is a slip, unless it is the author's habit.
    let is_sloppy = |unit: usize| !log.units[unit].singletons.is_empty();
    let sloppy = best
        .keys()
        .filter(|&&(unit, gap)| !gap && is_sloppy(unit))
        .count();
    let [theorems, others, failures] = spectrum.cases;
    let suspected =
        |((unit, gap), (mut score, clue, seen)): ((usize, bool), (f64, &Event, Seen))| {
            let (key, own) = log.units.get_index(unit).expect("the log lists it");
            let [a, b, failing] = seen.counts;
            let mut reasons = vec![format!(
                "{} in {failing} of {failures} failures, and in {} of {} passes",
                described(fullest(spectrum, clue, seen), own),
                a + b,
                theorems + others
            )];
            if !gap && is_sloppy(unit) {
                score *= 1.0 + 2.5 * f64::from(failing) / f64::from(failures) / sloppy as f64;
                reasons.push(format!("used only once: {}", own.singletons.join(", ")));
            }
            let own_effects = effects.iter().filter(|it| !gap && it.edit.unit == *key);
            if let Some(effect) = own_effects
                .rev()
                .max_by(|a, b| worth(a).total_cmp(&worth(b)))
            {
                score *= 1.0 + 0.35 * worth(effect);
                let Effect {
                    edit,
                    cured,
                    broken,
                    slowed,
                } = effect;
                let slow = match slowed {
                    0 => String::new(),
                    _ => format!(", and {slowed} get slow"),
                };
                reasons.extend((worth(effect) > 0.5).then(|| {
                    format!(
                        "{}, and {} of {} failures pass while {} of {} passes fail{slow}",
                        edit.description,
                        cured.0,
                        cured.1,
                        broken.0 - slowed,
                        broken.1
                    )
                }));
            }
            let name = match (clue.happened, &clue.details[..]) {
                (Happened::Undefined, [missing]) => missing.clone(),
                _ => own.name.clone(),
            };
            (
                Suspected {
                    unit,
                    name,
                    score,
                    reasons,
                    gap,
                },
                seen.counts,
            )
        };
    let mut ranking: Vec<_> = best.into_iter().map(suspected).collect();
    ranking.sort_by(|a, b| b.0.score.total_cmp(&a.0.score));
    // Lines that only ever run together are one piece of evidence, and must not crowd out others.
    let mut told = HashSet::new();
    ranking.sort_by_cached_key(|(it, counts)| !told.insert((it.name.clone(), it.gap, *counts)));
    let mut ranking: Vec<Suspected> = ranking.into_iter().map(|(it, _)| it).collect();
    put_rule_before_helpers(&mut ranking, log, spectrum, effects);
    ranking
}

/// A rule and the helpers that only it calls have the same evidence, and dropping any of them
/// switches the rule off. The helpers answer what they are asked, so the rule goes first: it is
/// the one that is entered first.
fn put_rule_before_helpers(
    ranking: &mut [Suspected],
    log: &Log,
    spectrum: &Spectrum,
    effects: &[Effect],
) {
    let switches = effects
        .iter()
        .filter(|it| it.edit.kind == EditKind::Clause && it.may_repair());
    let switches: HashSet<usize> = switches
        .filter_map(|it| log.units.get_index_of(&it.edit.unit))
        .collect();
    let is_switch = |it: &Suspected| !it.gap && switches.contains(&it.unit);
    let Some(first) = ranking.iter().position(is_switch) else {
        return;
    };
    let entered = |unit: usize| {
        let mut clues = spectrum.clues();
        let entry = clues.find(|(it, _)| (it.unit, it.happened) == (unit, Happened::Entered));
        entry.map_or(1.0, |(_, seen)| seen.lateness())
    };
    let best = ranking[first].score;
    let tied = (first..ranking.len())
        .filter(|&at| is_switch(&ranking[at]) && ranking[at].score >= 0.85 * best);
    let earliest =
        |&a: &usize, &b: &usize| entered(ranking[a].unit).total_cmp(&entered(ranking[b].unit));
    let rule = tied.min_by(earliest).unwrap_or(first);
    ranking[rule].score = best;
    ranking[first..=rule].rotate_right(1);
}
