//! A server, a browser, and the client `shop` with its requests.

mod browser;
mod call;
mod dpop;
mod html;
mod key_host;
mod server;
mod shop;
mod users;

pub(crate) use jargate_jose::{Algorithm, testing::TestKey};
pub(crate) use serde_json::{Value, json};

pub(crate) use self::{browser::*, call::*, html::*, key_host::*, server::*, shop::*};

/// `base` with the members of `changes`, where `null` removes one.
pub(crate) fn changed(mut base: Value, changes: Value) -> Value {
    let members = base.as_object_mut().unwrap();
    members.extend(changes.as_object().unwrap().clone());
    members.retain(|_, value| !value.is_null());
    base
}

/// The string that `value` has to be.
#[track_caller]
pub(crate) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no string"))
}

/// The member `name` of each item of a list.
pub(crate) fn each<'a>(list: &'a Value, name: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|item| &item[name]).collect()
}

/// A JSON object as a query or a form.
pub(crate) fn encode(fields: &Value) -> String {
    let pairs = fields.as_object().unwrap().iter().map(|(name, value)| (name, text(value)));
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
}

/// Asserts that an object has these members, whatever else it has. `null` stands for one that is absent.
#[track_caller]
pub(crate) fn assert_has(actual: &Value, expected: Value) {
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(&actual[name], value, "{name} of {actual}");
    }
}
