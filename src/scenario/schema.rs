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

impl JsonSchema for super::Draws {
    fn schema_name() -> Cow<'static, str> {
        "Distribution".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "description": "A number, or a distribution such as exponential(4)", "type": ["number", "string"] })
    }
}

impl JsonSchema for super::queues::Servers {
    fn schema_name() -> Cow<'static, str> {
        "Count".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [{ "type": "integer", "minimum": 1 }, { "const": "unlimited" }] })
    }
}

impl JsonSchema for super::Precision {
    fn schema_name() -> Cow<'static, str> {
        "Precision".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "description": "Half an interval's width, or a share of the mean such as 5%", "type": ["number", "string"] })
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
