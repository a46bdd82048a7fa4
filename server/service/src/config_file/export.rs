//! The server's configuration in the form of a file.

use jargate_jose::JsonObject;
use jargate_oauth::{Client, Scope};
use serde::Serialize;
use serde_json::{Value, json};

use super::{section::ConfigKind, snapshot::Snapshot};
use crate::{Error, Result, server_keys::SigningKeySettings};

/// A configuration without secrets, in a stable order, and without the fields that have their default.
#[derive(Clone, Debug, Serialize)]
pub struct ConfigExport(JsonObject);

impl ConfigExport {
    pub(super) fn of_server(snapshot: &Snapshot) -> Self {
        let section = |kind| match kind {
            ConfigKind::TokenEncryption => without_defaults(&snapshot.settings.encryption),
            ConfigKind::SigningKeys => without_defaults(&SigningKeySettings::of(&snapshot.settings)),
            ConfigKind::Scope => snapshot.scopes.iter().map(without_defaults).collect(),
            ConfigKind::Idp => snapshot.providers.iter().map(|it| without_defaults(&it.settings)).collect(),
            ConfigKind::WebClient => snapshot.clients.values().map(|it| without_defaults(&it.client)).collect(),
        };
        Self(ConfigKind::ALL.iter().map(|kind| (kind.key().to_owned(), section(*kind))).collect())
    }

    /// A client, with the scopes that another server may lack.
    pub(super) fn of_client(client: &Client, scopes: &[Scope]) -> Self {
        let needed = |scope: &&Scope| !scope.is_built_in() && client.scopes().any(|id| id == scope.scope_id);
        let sections: [(_, Vec<Value>); 2] = [
            (ConfigKind::Scope, scopes.iter().filter(needed).map(without_defaults).collect()),
            (ConfigKind::WebClient, vec![without_defaults(client)]),
        ];
        let sections = sections.into_iter().filter(|(_, entries)| !entries.is_empty());
        Self(sections.map(|(kind, entries)| (kind.key().to_owned(), entries.into())).collect())
    }

    /// As YAML.
    pub fn to_yaml(&self) -> Result<String> {
        // A long value stays on one line, so that a change of it is one line of a diff in git.
        let options = serde_saphyr::ser_options! { prefer_block_scalars: false, compact_list_indent: false };
        serde_saphyr::to_string_with_options(self, options).map_err(Error::internal)
    }

    /// As indented JSON.
    pub fn to_json(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self).map_err(Error::internal)? + "\n")
    }
}

fn without_defaults<T: Default + Serialize>(object: &T) -> Value {
    difference(json!(object), &json!(T::default()))
}

fn difference(value: Value, default: &Value) -> Value {
    let Value::Object(fields) = value else { return value };
    let differing = fields.into_iter().filter(|(name, value)| *value != default[name]);
    differing.map(|(name, value)| (name.clone(), difference(value, &default[name]))).collect()
}

#[cfg(test)]
mod tests {
    use super::{super::document::ConfigDocument, *};

    #[test]
    fn any_text_survives_an_export() {
        let long = "word ".repeat(60);
        let names = ["no", "0123", "1e3", "~", "null", "true", "a: b", "# c", "'", "\"", "- x", "*y", ".inf", "<<"];
        for name in names.into_iter().chain(["0x1F", "1_000", "{}", "é\u{2028}😀\u{feff}", "a  b\\n", &long]) {
            let export = ConfigExport::of_client(&Client { name: name.to_owned(), ..Client::default() }, &[]);
            for text in [export.to_yaml().unwrap(), export.to_json().unwrap()] {
                let read = ConfigDocument::parse(text.as_bytes(), 1 << 20).unwrap();
                assert_eq!(Value::from(read.root), json!({ "web_clients": [{ "name": name }] }), "{text}");
            }
        }
    }
}
