//! Query strings and form bodies, read as RFC 6749 section 3.1 asks.

use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

use crate::text;

/// The parameters of a request. An empty one is absent, and one that was sent twice is remembered as such.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Parameters {
    values: BTreeMap<String, String>,
    repeated: BTreeSet<String>,
}

/// The name of a parameter that an endpoint reads, and that was sent more than once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", sent_twice(&text::quote(.0)))]
pub struct RepeatedParameter(pub &'static str);

pub(crate) fn sent_twice(quoted_name: &str) -> String {
    format!("The parameter {quoted_name} was sent more than once")
}

impl Parameters {
    /// Reads `application/x-www-form-urlencoded` bytes.
    pub fn parse<'a>(encoded: &'a [u8]) -> Self {
        let Ok(text) = str::from_utf8(encoded) else { return form_urlencoded::parse(encoded).collect() };
        // The decoder goes byte by byte, and a request object is a long value with nothing to decode.
        let decode = |pair: &'a str| match pair.split_once('=') {
            Some((name, value)) if !pair.contains('%') && !pair.contains('+') => Some((name.into(), value.into())),
            _ => form_urlencoded::parse(pair.as_bytes()).next(),
        };
        text.split('&').filter_map(decode).collect()
    }

    /// The first value of `name`.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.values.get(name).map(String::as_str)
    }

    /// Each name with its first value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.values.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The names that were sent more than once.
    pub fn repeated(&self) -> impl Iterator<Item = &str> {
        self.repeated.iter().map(String::as_str)
    }

    /// Fails on the first of `known` that was sent more than once. Any other parameter is ignored however often it
    /// comes, as extensions may repeat theirs (`resource`, RFC 8707).
    pub fn check_not_repeated(&self, known: &[&'static str]) -> Result<(), RepeatedParameter> {
        known.iter().find(|name| self.repeated.contains(**name)).map_or(Ok(()), |name| Err(RepeatedParameter(name)))
    }

    pub(crate) fn remove(&mut self, name: &str) {
        self.values.remove(name);
        self.repeated.remove(name);
    }

    pub(crate) fn insert_if_absent(&mut self, name: &str, value: &str) {
        if !value.is_empty() {
            self.values.entry(name.to_owned()).or_insert_with(|| value.to_owned());
        }
    }

    /// The length of all names and values together, in bytes.
    pub(crate) fn size(&self) -> usize {
        self.iter().map(|(name, value)| name.len() + value.len()).sum()
    }

    /// Whether the authorization endpoint reads `name`. Beside a request object it reads only the client id.
    pub(crate) fn takes_effect(&self, name: &str) -> bool {
        matches!(name, "client_id" | "request") || !self.values.contains_key("request")
    }

    /// What the authorization endpoint reads besides `request`, encoded so that [`Parameters::parse`] gives it back.
    pub fn query_beside_object(&self) -> String {
        let effective = self.iter().filter(|(name, _)| *name != "request" && self.takes_effect(name));
        form_urlencoded::Serializer::new(String::new()).extend_pairs(effective).finish()
    }
}

impl<N: Into<String>, V: Into<String>> FromIterator<(N, V)> for Parameters {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(pairs: I) -> Self {
        let mut parameters = Self::default();
        for (name, value) in pairs {
            let value = value.into();
            match parameters.values.entry(name.into()) {
                _ if value.is_empty() => {}
                Entry::Vacant(entry) => drop(entry.insert(value)),
                Entry::Occupied(entry) => drop(parameters.repeated.insert(entry.key().clone())),
            }
        }
        parameters
    }
}

/// Shows names only, as values may be secrets.
impl std::fmt::Debug for Parameters {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_set().entries(self.values.keys()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_empty_parameter_is_absent() {
        let parameters = Parameters::parse(b"a=&b&c=&c=1");
        assert_eq!(parameters.iter().collect::<Vec<_>>(), [("c", "1")]);
        assert_eq!(parameters.repeated().count(), 0);
    }

    #[test]
    fn a_repetition_is_seen_through_its_encoding() {
        assert_eq!(Parameters::parse(b"state=1&st%61te=1").repeated().collect::<Vec<_>>(), ["state"]);
    }

    #[test]
    fn only_a_known_parameter_must_not_be_repeated() {
        let parameters = Parameters::parse(b"resource=a&resource=b&code=1&code=2&scope=x");
        assert_eq!(parameters.check_not_repeated(&["scope"]), Ok(()));
        assert_eq!(parameters.check_not_repeated(&["scope", "code"]), Err(RepeatedParameter("code")));
    }

    #[test]
    fn beside_an_object_only_the_client_id_takes_effect() {
        assert_eq!(Parameters::parse(b"state=1&request=x&client_id=a+b").query_beside_object(), "client_id=a+b");
        assert_eq!(Parameters::parse(b"state=1&client_id=a").query_beside_object(), "client_id=a&state=1");
    }
}
