//! The layout of a countermodel as a Hasse diagram, with the root at the bottom.

use serde::Serialize;

use crate::check::Countermodel;

/// A larger model is only given as text.
const MAX_WORLDS: usize = 40;

const ROW: f64 = 74.0;
const MARGIN: f64 = 26.0;

#[derive(Serialize)]
pub(super) struct Diagram {
    width: f64,
    height: f64,
    worlds: Vec<World>,
    edges: Vec<[f64; 4]>,
}

#[derive(Serialize)]
struct World {
    x: f64,
    y: f64,
    width: f64,
    label: String,
}

pub(super) fn diagram(model: &Countermodel) -> Option<Diagram> {
    let count = model.worlds.len();
    let links: Vec<(usize, usize)> = model
        .worlds
        .iter()
        .enumerate()
        .flat_map(|(from, world)| world.successors.iter().map(move |&to| (from, to)))
        .collect();
    if count == 0 || count > MAX_WORLDS || links.iter().any(|&(_, to)| to >= count) {
        return None;
    }
    // A world stands one row above its highest predecessor.
    let mut level = vec![0; count];
    for _ in 0..count {
        links
            .iter()
            .for_each(|&(from, to)| level[to] = level[to].max(level[from] + 1).min(count));
    }
    let top = level.iter().copied().max()?;
    let label = |(number, world): (usize, &crate::check::World)| {
        let atoms = if world.atoms.is_empty() {
            "∅".to_owned()
        } else {
            world.atoms.join(" ")
        };
        let label = format!("w{number}: {atoms}");
        World {
            x: 0.0,
            y: MARGIN + ROW * (top - level[number]) as f64,
            width: 24.0 + 8.0 * label.chars().count() as f64,
            label,
        }
    };
    let mut worlds: Vec<World> = model.worlds.iter().enumerate().map(label).collect();
    let slot = worlds.iter().map(|world| world.width).fold(0.0, f64::max) + 16.0;
    let rows: Vec<Vec<usize>> = (0..=top)
        .map(|row| (0..count).filter(|&world| level[world] == row).collect())
        .collect();
    let width = slot * rows.iter().map(Vec::len).max()? as f64;
    for mut row in rows {
        // Standing above its predecessors keeps a world's edges from crossing others.
        let above = |world: &usize| {
            let below: Vec<f64> = links
                .iter()
                .filter(|link| link.1 == *world)
                .map(|link| worlds[link.0].x)
                .collect();
            (below.iter().sum::<f64>() / below.len().max(1) as f64) as i64
        };
        row.sort_by_cached_key(above);
        for (place, &world) in row.iter().enumerate() {
            worlds[world].x = (width * (place as f64 + 0.5) / row.len() as f64).round();
        }
    }
    let edges = links
        .iter()
        .map(|&(from, to)| [worlds[from].x, worlds[from].y, worlds[to].x, worlds[to].y])
        .collect();
    Some(Diagram {
        width,
        height: 2.0 * MARGIN + ROW * top as f64,
        worlds,
        edges,
    })
}
