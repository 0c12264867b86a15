//! How the types that read themselves by hand appear in the JSON Schema.

use super::units::{Quantity, Unit};
use crate::kernel::Time;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use std::borrow::Cow;

impl<U: Unit> JsonSchema for Quantity<U> {
    fn schema_name() -> Cow<'static, str> {
        if U::BASE == "s" { "Duration" } else { "Rate" }.into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let description = format!("A number of {}, or {}", U::BASE, U::EXAMPLE);
        json_schema!({ "description": description, "type": ["number", "string"], "minimum": 0 })
    }
}

impl JsonSchema for Time {
    fn schema_name() -> Cow<'static, str> {
        "Seconds".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": "number", "minimum": 0 })
    }
}
