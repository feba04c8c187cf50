//! Which cases of a stream are whose.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// Shard `K/N` takes the cases whose index leaves `K` when divided by `N`. A case's *turn* is its
/// place among those of its shard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Shard {
    pub(crate) number: u64,
    pub(crate) count: u64,
}

impl Shard {
    pub(crate) const WHOLE: Shard = Shard {
        number: 0,
        count: 1,
    };

    pub(crate) fn index(self, turn: u64) -> u64 {
        turn.saturating_mul(self.count).saturating_add(self.number)
    }

    pub(crate) fn turn(self, index: u64) -> Option<u64> {
        (index % self.count == self.number).then_some(index / self.count)
    }

    /// How many of a stream's first `total` cases are this shard's.
    pub(crate) fn share(self, total: u64) -> u64 {
        total.saturating_sub(self.number).div_ceil(self.count)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Shard, String> {
        let numbers = text
            .split_once('/')
            .and_then(|(k, n)| Some((k.trim().parse().ok()?, n.trim().parse::<u32>().ok()?)));
        match numbers {
            Some((number, count)) if number < u64::from(count) => Ok(Shard {
                number,
                count: count.into(),
            }),
            _ => Err("write K/N with K from 0 to N-1, such as 0/4".to_owned()),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Shard, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> String {
        shard.to_string()
    }
}
