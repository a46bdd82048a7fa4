//! The text of a configuration file, read into JSON values that remember their lines.

use std::{collections::HashMap, fmt};

use jargate_jose::{JsonObject, MAX_JSON_DEPTH};
use jargate_oauth::{FieldErrors, text};
use serde::{
    Deserialize, Deserializer,
    de::{MapAccess, SeqAccess, Visitor},
};
use serde_json::Value;
use serde_saphyr::{Error as YamlError, Spanned, UserMessageFormatter, budget::BudgetBreach};

use super::encoding::decode;

/// The most bytes in a configuration that comes over HTTP, with its anchors expanded.
pub const MAX_UPLOADED_CONFIG_BYTES: usize = 8 << 20;
/// The least that a key or a value counts towards the limit, so that many empty ones cannot fill the memory.
const BYTES_PER_NODE: usize = 8;

/// A configuration to be applied. It has no `Debug`, as it can hold secrets.
#[derive(Clone, Default)]
pub struct ConfigDocument {
    pub(super) root: JsonObject,
    /// By path, such as `web_clients[0].name`.
    lines: HashMap<String, u64>,
    /// Those that were found before validation, so that they are reported with the others.
    pub(super) errors: FieldErrors,
}

/// Something that is wrong with a configuration file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
#[error("{}{message}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
pub struct ConfigError {
    /// From 1.
    pub line: Option<u64>,
    pub message: String,
}

impl ConfigDocument {
    /// Reads YAML or JSON of at most `limit` bytes, with its anchors expanded.
    pub fn parse(bytes: &[u8], limit: usize) -> Result<Self, ConfigError> {
        if bytes.len() > limit {
            return Err(ConfigError { line: None, message: too_large(limit) });
        }
        let text = Self::decode(bytes)?;
        let node: Node = serde_saphyr::from_str_with_options(&text, options(limit)).map_err(|error| ConfigError {
            line: error.location().map(|location| location.line()),
            message: explain(error.original_error(), limit),
        })?;
        let mut lines = HashMap::new();
        let message = match node.into_value("", &mut lines) {
            Value::Object(root) => return Ok(Self { root, lines, errors: FieldErrors::default() }),
            Value::Null => "The file is empty; expected keys such as web_clients",
            _ => "Expected keys such as web_clients at the top of the file",
        };
        Err(ConfigError { line: Some(1), message: message.to_owned() })
    }

    /// The text of a file in UTF-8 or UTF-16.
    pub fn decode(bytes: &[u8]) -> Result<String, ConfigError> {
        let message = "This is neither UTF-8 nor UTF-16; save the file as UTF-8";
        decode(bytes).map_err(|line| ConfigError { line: Some(line), message: message.to_owned() })
    }

    /// The errors of applying this document, in the order of its lines.
    pub fn locate(&self, errors: &FieldErrors) -> Vec<ConfigError> {
        let locate = |(path, message)| ConfigError {
            line: self.line_of(path),
            message: format!("{path}: {message}").replace(char::is_control, "\u{fffd}"),
        };
        let mut located: Vec<_> = errors.iter().map(locate).collect();
        located.sort();
        located
    }

    /// A field that is absent has the line of its entry.
    fn line_of(&self, path: &str) -> Option<u64> {
        let parents = path.rmatch_indices(['.', '[']).map(|(end, _)| &path[..end]);
        std::iter::once(path).chain(parents).find_map(|path| self.lines.get(path).copied())
    }
}

impl From<JsonObject> for ConfigDocument {
    fn from(root: JsonObject) -> Self {
        Self { root, ..Self::default() }
    }
}

/// YAML 1.2, in which `no` and `0123` are text.
fn options(limit: usize) -> serde_saphyr::Options {
    let nodes = limit / BYTES_PER_NODE;
    serde_saphyr::options! {
        strict_booleans: true,
        leading_zero_numbers_as_strings: true,
        non_finite_float_policy: serde_saphyr::NonFiniteFloatPolicy::Reject,
        reject_unsupported_tags: true,
        // An excerpt could show a secret.
        with_snippet: false,
        budget: serde_saphyr::budget! {
            max_depth: MAX_JSON_DEPTH,
            max_total_scalar_bytes: limit,
            max_nodes: nodes,
            max_events: 2 * nodes,
            max_aliases: nodes,
            max_anchors: nodes,
            max_merge_keys: nodes,
            // One anchor with the defaults of thousands of clients is ordinary.
            enforce_alias_anchor_ratio: false,
        },
        alias_limits: serde_saphyr::alias_limits! { max_total_replayed_events: 2 * nodes },
    }
}

fn too_large(limit: usize) -> String {
    format!("The file is larger than {} MiB, with its anchors expanded", limit >> 20)
}

fn explain(error: &YamlError, limit: usize) -> String {
    match error {
        YamlError::DuplicateMappingKey { key: Some(key), .. } => format!("The key {} is repeated", text::quote(key)),
        YamlError::MultipleDocuments { .. } => "The file has several YAML documents; join them into one".to_owned(),
        YamlError::Budget { breach: BudgetBreach::Depth { .. }, .. } => {
            format!("The file is nested more than {MAX_JSON_DEPTH} levels deep")
        }
        YamlError::Budget { .. } | YamlError::AliasReplayLimitExceeded { .. } => too_large(limit),
        _ => {
            let cause = serde_saphyr::MessageFormatter::format_message(&UserMessageFormatter, error);
            format!("This is not valid YAML or JSON: {cause}")
        }
    }
}

enum Node {
    Scalar(Value),
    List(Vec<Spanned<Node>>),
    Map(Vec<(Spanned<String>, Node)>),
}

impl Node {
    fn into_value(self, path: &str, lines: &mut HashMap<String, u64>) -> Value {
        let mut child = |path: String, line: u64, node: Self| {
            let value = node.into_value(&path, lines);
            lines.insert(path, line);
            value
        };
        match self {
            Self::Scalar(value) => value,
            Self::List(items) => (items.into_iter().enumerate())
                .map(|(index, item)| child(format!("{path}[{index}]"), item.referenced.line(), item.value))
                .collect(),
            Self::Map(members) => (members.into_iter())
                .map(|(Spanned { value: key, defined, .. }, node)| {
                    let short = text::clip(&key, 64);
                    let path = if path.is_empty() { short.to_owned() } else { format!("{path}.{short}") };
                    (key, child(path, defined.line(), node))
                })
                .collect(),
        }
    }
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NodeVisitor)
    }
}

struct NodeVisitor;

macro_rules! visit_scalars {
    ($($method:ident: $type:ty),+) => {$(
        fn $method<E>(self, value: $type) -> Result<Node, E> {
            Ok(Node::Scalar(value.into()))
        }
    )+};
}

impl<'de> Visitor<'de> for NodeVisitor {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value that JSON has too")
    }

    visit_scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(Node::Scalar(Value::Null))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Node::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| members.next_entry().transpose()).collect::<Result<_, _>>().map(Node::Map)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    const LIMIT: usize = 1 << 20;

    fn read(text: &str) -> Value {
        ConfigDocument::parse(text.as_bytes(), LIMIT).unwrap().root.into()
    }

    fn error(text: &str) -> String {
        ConfigDocument::parse(text.as_bytes(), LIMIT).map(drop).unwrap_err().to_string()
    }

    #[test]
    fn text_is_kept_as_it_was_typed() {
        let expected = json!({"id": "0123", "name": "no", "no": "on", "day": "2026-01-31", "007": "12:30"});
        assert_eq!(read("{id: 0123, name: no, no: on, day: 2026-01-31, 007: 12:30}"), expected);
    }

    #[test]
    fn json_reads_as_json() {
        let json = "{\n\t\"a\":[1,true,null],\r\n\t\"b\":\"\\ud83d\\ude00 \\/ \\u00e9\"\n}";
        assert_eq!(read(json), json!({"a": [1, true, null], "b": "😀 / é"}));
    }

    #[test]
    fn anchors_and_merge_keys_are_expanded() {
        assert_eq!(read("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}")["b"], json!({"x": 1, "y": 3}));
    }

    #[test]
    fn a_repeated_key_is_named() {
        assert_eq!(error("a:\n  name: x\n  name: y"), "line 3: The key 'name' is repeated");
        assert_eq!(error("{\"a\": 1,\n\"a\": 2}"), "line 2: The key 'a' is repeated");
    }

    #[test]
    fn the_limit_holds_with_anchors_expanded() {
        let long = format!("a: &a {}\nb: [{}]", "x".repeat(LIMIT / 4), "*a, ".repeat(5));
        let level = |n: u8| format!("l{n}: &l{n} [{}]\n", format!("*l{}, ", n - 1).repeat(10));
        let deep = format!("l0: &l0 []\n{}", (1..10).map(level).collect::<String>());
        for text in [long, deep] {
            assert!(error(&text).contains("larger than 1 MiB"), "{}", error(&text));
        }
    }

    #[test]
    fn a_syntax_error_has_its_line_and_no_excerpt() {
        let message = error("a: 1\nclient_secret: \"hunter2\" x\n");
        assert!(message.starts_with("line 2: This is not valid YAML"), "{message}");
        assert!(!message.contains("hunter2"), "{message}");
    }

    #[test]
    fn what_is_no_configuration_is_refused() {
        for (text, cause) in [("# nothing", "empty"), ("- a", "at the top"), ("a: 1\n---\nb: 2", "several")] {
            assert!(error(text).contains(cause), "{}", error(text));
        }
    }

    #[test]
    fn an_absent_field_has_the_line_of_its_entry() {
        let document = ConfigDocument::parse(b"list:\n- a: 1\n- a: 2\n  b: 3", LIMIT).unwrap();
        let lines = ["list[1].b", "list[1].c", "other"].map(|path| document.line_of(path));
        assert_eq!(lines, [Some(4), Some(3), None]);
    }
}
