//! What applying a configuration changes, as data and as the lines that the command and the console show.

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::section::ConfigKind;
use crate::difference::FieldChange;

/// What a configuration changes on this server.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct ConfigDiff {
    pub changes: Vec<ConfigChange>,
    /// The changes that would have refused some of a client's recent traffic, each with its count.
    pub warnings: Vec<String>,
    /// How many entries the server already matches.
    pub unchanged: usize,
    /// The revision of the server's configuration that this was compared with.
    #[serde(skip)]
    pub revision: i64,
}

/// The change of one object.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct ConfigChange {
    pub kind: ConfigKind,
    /// Of a kind that is a single object, its key in the file.
    pub id: String,
    pub action: ConfigAction,
    /// Of a new object, the fields that do not have their default.
    pub fields: Vec<FieldChange>,
}

/// What happens to an object, or to a line of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ConfigAction {
    Create,
    Update,
    Delete,
}

/// A line of a diff. Values are in JSON, so that no text can pass for another line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiffLine {
    pub action: ConfigAction,
    /// 0 for an object, 1 for a field and 2 for an item of a list.
    pub depth: usize,
    pub text: String,
}

impl std::fmt::Display for DiffLine {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let sign = match self.action {
            ConfigAction::Create => '+',
            ConfigAction::Update => '~',
            ConfigAction::Delete => '-',
        };
        write!(formatter, "{}{sign} {}", "    ".repeat(self.depth), self.text)
    }
}

impl ConfigDiff {
    /// How many objects each action is for, as in "2 to create, 1 to update, 0 to delete, 9 unchanged".
    pub fn summary(&self, is_applied: bool) -> String {
        let count = |action| {
            let count = self.changes.iter().filter(|change| change.action == action).count();
            if is_applied { format!("{count} {action}d") } else { format!("{count} to {action}") }
        };
        let counts = [ConfigAction::Create, ConfigAction::Update, ConfigAction::Delete].map(count);
        format!("{}, {} unchanged", counts.join(", "), self.unchanged)
    }
}

impl ConfigChange {
    /// A line for the object, and those for its fields.
    pub fn lines(&self) -> Vec<DiffLine> {
        let Self { kind, id, action, fields } = self;
        let text = if kind.id_field().is_some() { format!("{action} {kind} {id}") } else { format!("{action} {kind}") };
        let fields = fields.iter().flat_map(|change| field_lines(*action, change));
        std::iter::once(DiffLine { action: *action, depth: 0, text }).chain(fields).collect()
    }
}

fn field_lines(object: ConfigAction, change: &FieldChange) -> Vec<DiffLine> {
    let line = |action, text| vec![DiffLine { action, depth: 1, text }];
    match change {
        FieldChange::Secret { field } => line(object, format!("{field}: (secret)")),
        FieldChange::Value { field, after, .. } if object == ConfigAction::Create => {
            line(object, format!("{field}: {after}"))
        }
        FieldChange::Value { field, before: Value::Null, after } => {
            line(ConfigAction::Create, format!("{field}: {after}"))
        }
        FieldChange::Value { field, before, after: Value::Null } => {
            line(ConfigAction::Delete, format!("{field}: {before}"))
        }
        FieldChange::Value { field, before: Value::Array(before), after: Value::Array(after) } => {
            let items = [only_in(before, after, ConfigAction::Delete), only_in(after, before, ConfigAction::Create)];
            let remark = if items.iter().all(Vec::is_empty) { " (the same, in another order or form)" } else { "" };
            [line(object, format!("{field}:{remark}")), items.concat()].concat()
        }
        FieldChange::Value { field, before, after } => line(object, format!("{field}: {before} -> {after}")),
    }
}

fn only_in(items: &[Value], others: &[Value], action: ConfigAction) -> Vec<DiffLine> {
    let items = items.iter().filter(|item| !others.contains(item));
    items.map(|item| DiffLine { action, depth: 2, text: item.to_string() }).collect()
}
