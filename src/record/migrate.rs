//! Bringing the record of an earlier format up to date. The files stay as they are until a run
//! goes on with them.

use serde_json::{Value, json};

use super::pool::Pool;
use super::{Label, Rules, Witness};

fn items<'a>(value: &'a mut Value, key: &str) -> impl Iterator<Item = &'a mut Value> {
    value
        .get_mut(key)
        .and_then(Value::as_array_mut)
        .into_iter()
        .flatten()
}

/// Format 1 described a formula by its size and connectives.
fn describe(holder: &mut Value, formula: &str) -> Option<()> {
    let rules = Rules::of(&holder.pointer(formula)?.as_str()?.parse().ok()?);
    let size = holder.pointer("/features/size")?.clone();
    holder.as_object_mut()?.extend([
        ("rules".to_owned(), json!(rules)),
        ("size".to_owned(), size),
    ]);
    Some(())
}

fn pool(class: &mut Value) -> Option<Pool> {
    let label: Label = serde_json::from_value(class.get("label")?.clone()).ok()?;
    let mut pool = Pool::new(label);
    pool.count = class.get("count")?.as_u64()?;
    for witness in items(class, "witnesses") {
        describe(witness, "/row/formula")?;
        pool.offer(serde_json::from_value::<Witness>(witness.take()).ok()?);
    }
    Some(pool)
}

/// `None` if the record is not one of format 1.
pub(super) fn from_format_1(record: &mut Value) -> Option<()> {
    *record.get_mut("format")? = json!(2);
    for finding in items(record, "findings") {
        describe(finding, "/minimal/formula")?;
    }
    for tally in items(record, "tallies") {
        for stream in items(tally, "streams") {
            let done = stream.get_mut("done")?;
            *done = json!({ "turns": done.take(), "shards": [] });
            // It counted the cases that were cut short, but did not say which they were.
            let counts = stream.get_mut("counts")?.as_object_mut()?;
            counts.insert("written_off".to_owned(), counts.get("postponed")?.clone());
        }
        let pools: Vec<Pool> = items(tally, "classes").map(pool).collect::<Option<_>>()?;
        tally
            .as_object_mut()?
            .insert("pools".to_owned(), json!(pools));
    }
    Some(())
}
