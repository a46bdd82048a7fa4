//! The schema of a configuration, from the types that the API describes.

use jargate_oauth::{Client, EncryptionSettings, Scope};
use jargate_service::ConfigKind;
use serde_json::{Map, Value, json};
use utoipa::{
    PartialSchema, ToSchema,
    openapi::{ArrayBuilder, ObjectBuilder, RefOr, Schema, schema::AdditionalProperties},
};

use super::{clients::ClientInput, keys::SigningSettings, providers::Provider};

/// A configuration as the API takes and gives it.
pub(super) struct ConfigFile;

impl PartialSchema for ConfigFile {
    fn schema() -> RefOr<Schema> {
        let section = |kind: ConfigKind| {
            let entry = match kind {
                ConfigKind::TokenEncryption => EncryptionSettings::schema(),
                ConfigKind::SigningKeys => SigningSettings::schema(),
                ConfigKind::Scope => Scope::schema(),
                ConfigKind::Idp => Provider::schema(),
                ConfigKind::WebClient => ClientInput::schema(),
            };
            if kind.id_field().is_some() { ArrayBuilder::new().items(entry).into() } else { entry }
        };
        let object = ObjectBuilder::new().additional_properties(Some(AdditionalProperties::FreeForm(false)));
        ConfigKind::ALL.iter().fold(object, |object, kind| object.property(kind.key(), section(*kind))).into()
    }
}

impl ToSchema for ConfigFile {
    fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
        Client::schemas(schemas);
        Provider::schemas(schemas);
    }
}

/// The JSON Schema of a file for `jargate config apply`, which can also refer to files and variables.
pub(crate) fn config_schema() -> Value {
    let mut definitions = Vec::new();
    ConfigFile::schemas(&mut definitions);
    let mut schema = json!(ConfigFile::schema());
    schema["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    schema["title"] = "Jargate configuration".into();
    schema["patternProperties"] = json!({ r"^(x-|\$schema$)": {} });
    schema["$defs"] = definitions.into_iter().map(|(name, schema)| (name, json!(schema))).collect();
    adapt(&mut schema);
    schema
}

fn adapt(schema: &mut Value) {
    let members: &mut Map<_, _> = match schema {
        Value::Object(members) => members,
        Value::Array(items) => return items.iter_mut().for_each(adapt),
        _ => return,
    };
    for (name, member) in members {
        match (name.as_str(), &mut *member) {
            ("$ref", Value::String(target)) => *target = target.replace("/components/schemas/", "/$defs/"),
            ("default", _) => {}
            ("client_secret", _) => *member = or(member, [reference("env"), reference("file")]),
            ("public_jwk", _) => *member = or(member, [reference("file"), json!({ "type": ["object", "array"] })]),
            _ => adapt(member),
        }
    }
}

fn or(schema: &Value, [first, second]: [Value; 2]) -> Value {
    json!({ "description": schema["description"], "anyOf": [schema, first, second] })
}

fn reference(kind: &str) -> Value {
    let properties = json!({ kind: { "type": "string" } });
    json!({ "type": "object", "properties": properties, "required": [kind], "additionalProperties": false })
}
