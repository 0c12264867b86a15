//! The fields of a source or a station that a file may write in several ways.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_json::Value;
use std::collections::BTreeMap;

/// A count, or `None` for `"unlimited"`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Servers(pub Option<u32>);

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum WhenFull {
    #[default]
    Leave,
    /// Where it is, blocking its server.
    Wait,
}

/// Where customers go on to.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum To {
    #[default]
    Exit,
    One(String),
    /// What is left over goes to the exit.
    ByChance(BTreeMap<String, f64>),
    /// `choose` gives the rule.
    ByRule(Vec<String>),
}

impl To {
    pub fn ids(&self) -> Vec<&str> {
        match self {
            To::Exit => Vec::new(),
            To::One(id) => vec![id],
            To::ByChance(shares) => shares.keys().map(String::as_str).collect(),
            To::ByRule(ids) => ids.iter().map(String::as_str).collect(),
        }
    }

    pub fn exit_share(&self) -> f64 {
        match self {
            To::Exit => 1.0,
            To::ByChance(shares) => {
                Some(1.0 - shares.values().sum::<f64>()).filter(|&it| it > 1e-9).unwrap_or(0.0)
            }
            To::One(_) | To::ByRule(_) => 0.0,
        }
    }
}

impl<'de> Deserialize<'de> for To {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<To, D::Error> {
        let to = match Value::deserialize(deserializer)? {
            Value::Null => Some(To::Exit),
            Value::String(id) => Some(To::One(id)),
            list @ Value::Array(_) => serde_json::from_value(list).ok().map(To::ByRule),
            shares => serde_json::from_value(shares).ok().map(To::ByChance),
        };
        to.ok_or_else(|| D::Error::custom(r#"expected a station's id, a list of them, or probabilities such as {"A": 0.7, "B": 0.3}"#))
    }
}

impl Default for Servers {
    fn default() -> Servers {
        Servers(Some(1))
    }
}

impl Servers {
    /// With `usize::MAX` for no limit.
    pub fn most(self) -> usize {
        self.0.map_or(usize::MAX, |count| count as usize)
    }
}

impl Serialize for Servers {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Some(count) => serializer.serialize_u32(count),
            None => serializer.serialize_str("unlimited"),
        }
    }
}

impl<'de> Deserialize<'de> for Servers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Servers, D::Error> {
        match Value::deserialize(deserializer)? {
            word if word == "unlimited" || word.is_null() => Ok(Servers(None)),
            count => match count.as_f64().filter(|it| it.fract() == 0.0 && *it >= 0.0) {
                Some(count) => Ok(Servers(Some(count as u32))),
                None => Err(D::Error::custom("a whole number is needed here, or “unlimited”")),
            },
        }
    }
}
