//! The OAuth and OpenID parameters, read from a query or from an object's claims by the same rules.

use std::borrow::Cow;

use aws_lc_rs::digest::SHA256_OUTPUT_LEN;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jargate_jose::{JsonObject, parse_json_object};
use serde_json::Value;

use super::mode::ResponseMode;
use crate::{Client, CodeChallenge, Fault, Parameters, Scope, Scopes, text};

/// Past this a JSON number may have lost digits on its way to a double.
const MAX_EXACT_DOUBLE: f64 = 1e15;

/// The optional OpenID parameters (OpenID Connect Core section 3.1.2.1).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub nonce: Option<String>,
    pub prompt: Prompt,
    /// The most seconds that may have passed since the user signed in.
    pub max_age: Option<u64>,
    pub login_hint: Option<String>,
    pub ui_locales: Option<String>,
}

/// The values of `prompt`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Prompt {
    pub none: bool,
    pub login: bool,
    pub consent: bool,
    pub select_account: bool,
}

/// Where a request's parameters come from. It is never a mixture (RFC 9101 section 5).
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Query(&'a Parameters),
    Object(&'a JsonObject),
}

impl<'a> Source<'a> {
    /// A parameter that is text. `null` and the empty string are absent.
    pub(super) fn text(self, name: &'static str) -> Result<Option<Cow<'a, str>>, Fault> {
        Ok(self.text_as_sent(name)?.filter(|text| !text.is_empty()))
    }

    /// Like [`Source::text`], for a claim whose empty string is a value.
    pub(super) fn text_as_sent(self, name: &'static str) -> Result<Option<Cow<'a, str>>, Fault> {
        let claim = match self {
            Self::Query(parameters) => return Ok(parameters.get(name).map(Cow::from)),
            Self::Object(claims) => claims.get(name),
        };
        match claim {
            None | Some(Value::Null) => Ok(None),
            Some(Value::String(text)) => Ok(Some(text.into())),
            Some(Value::Number(number))
                if !number.is_f64() || number.as_f64().is_some_and(|it| it.abs() < MAX_EXACT_DOUBLE) =>
            {
                Ok(Some(number.to_string().into()))
            }
            Some(other) => Err(Fault::invalid_value(name, other, "a string")),
        }
    }

    fn claim(self, name: &str) -> Option<&'a Value> {
        match self {
            Self::Query(_) => None,
            Self::Object(claims) => claims.get(name).filter(|value| !value.is_null()),
        }
    }

    fn required(self, name: &'static str) -> Result<Cow<'a, str>, Fault> {
        let place = match self {
            Self::Query(_) => "request",
            Self::Object(_) => "request object",
        };
        self.text(name)?.filter(|text| !text.trim().is_empty()).ok_or(Fault::ParameterMissing { name, place })
    }

    /// Checks what only an object must hold, and what it must not.
    pub(super) fn check_object(self, outer_client_id: Option<&str>) -> Result<(), Fault> {
        let Self::Object(_) = self else { return Ok(()) };
        let client_id = self.required("client_id")?;
        if let Some(outer) = outer_client_id.filter(|outer| *outer != client_id) {
            return Err(Fault::ClientIdMismatch { actual: text::quote(&client_id), expected: text::quote(outer) });
        }
        if let Some(name) = ["request", "request_uri"].into_iter().find(|name| self.claim(name).is_some()) {
            return Err(Fault::NestedRequest { name });
        }
        self.required("scope").map(drop)
    }

    /// A plain OAuth request may leave out a client's only one (RFC 6749 section 3.1.2.3). OpenID Connect requires it.
    pub(super) fn redirect_uri(self, client: Option<&'a Client>) -> Result<Cow<'a, str>, Fault> {
        if let (Self::Query(query), Some(client)) = (self, client)
            && query.get("redirect_uri").is_none()
            && query.get("request_uri").is_none()
            && !Scopes::parse(query.get("scope").unwrap_or_default()).contains(Scope::OPENID)
            && let Some(first) = client.redirect_urls().next()
            && client.redirect_urls().all(|url| url == first)
        {
            return Ok(first.into());
        }
        self.required("redirect_uri")
    }

    pub(super) fn check_response_type(self) -> Result<(), Fault> {
        match &*self.required("response_type")? {
            "code" => Ok(()),
            other => Err(Fault::UnsupportedResponseType { actual: text::quote(other) }),
        }
    }

    pub(super) fn options(self) -> Result<Options, Fault> {
        let owned = |name| Ok(self.text(name)?.map(Cow::into_owned));
        for name in ["state", "acr_values", "id_token_hint"] {
            self.text(name)?;
        }
        self.check_claims_request()?;
        let (nonce, login_hint, ui_locales) = (owned("nonce")?, owned("login_hint")?, owned("ui_locales")?);
        let max_age = self.max_age()?;
        self.response_mode()?;
        Ok(Options { nonce, max_age, login_hint, ui_locales, prompt: self.prompt()? })
    }

    fn check_claims_request(self) -> Result<(), Fault> {
        if self.claim("claims").is_some_and(Value::is_object) {
            return Ok(());
        }
        match self.text("claims")? {
            Some(json) if parse_json_object(json.as_bytes()).is_err() => {
                Err(Fault::InvalidValue { name: "claims", actual: text::quote(&json), expected: "a JSON object" })
            }
            _ => Ok(()),
        }
    }

    fn max_age(self) -> Result<Option<u64>, Fault> {
        if let Some(seconds) = self.claim("max_age").and_then(Value::as_f64).filter(|seconds| *seconds >= 0.0) {
            return Ok(Some(seconds as u64));
        }
        match self.text("max_age")? {
            None => Ok(None),
            Some(digits) if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                Ok(Some(digits.parse().unwrap_or(u64::MAX)))
            }
            Some(other) => Err(Fault::InvalidValue {
                name: "max_age",
                actual: text::quote(&other),
                expected: "a number of seconds",
            }),
        }
    }

    fn prompt(self) -> Result<Prompt, Fault> {
        let values = self.text("prompt")?.unwrap_or_default();
        let invalid = || Fault::InvalidPrompt { actual: text::quote(&values) };
        let mut prompt = Prompt::default();
        for value in values.split_ascii_whitespace() {
            match value {
                "none" => prompt.none = true,
                "login" => prompt.login = true,
                "consent" => prompt.consent = true,
                "select_account" => prompt.select_account = true,
                _ => return Err(invalid()),
            }
        }
        if prompt.none && (prompt.login || prompt.consent || prompt.select_account) {
            return Err(invalid());
        }
        Ok(prompt)
    }

    pub(super) fn response_mode(self) -> Result<ResponseMode, Fault> {
        self.text("response_mode")?.as_deref().map_or(Ok(ResponseMode::default()), ResponseMode::parse)
    }

    /// RFC 9449 section 10.
    pub(super) fn dpop_jkt(self) -> Result<Option<String>, Fault> {
        let is_digest = |text: &str| BASE64_URL_SAFE_NO_PAD.decode(text).is_ok_and(|it| it.len() == SHA256_OUTPUT_LEN);
        match self.text("dpop_jkt")? {
            Some(other) if !is_digest(&other) => Err(Fault::InvalidValue {
                name: "dpop_jkt",
                actual: text::quote(&other),
                expected: "a SHA-256 JWK thumbprint, which is 43 base64url characters",
            }),
            thumbprint => Ok(thumbprint.map(Cow::into_owned)),
        }
    }

    pub(super) fn code_challenge(self, client: &Client, outer: &Parameters) -> Result<Option<CodeChallenge>, Fault> {
        let method = self.text("code_challenge_method")?;
        let Some(challenge) = self.text("code_challenge")? else {
            return match (client.is_public(), method) {
                (true, _) => Err(Fault::PkceRequired { sent_outside: outer.get("code_challenge").is_some() }),
                (false, Some(_)) => Err(Fault::InvalidCodeChallenge { actual: "absent".to_owned() }),
                (false, None) => Ok(None),
            };
        };
        if method.as_deref() != Some("S256") {
            let actual = method.map_or_else(|| "absent, which means plain".to_owned(), |method| text::quote(&method));
            return Err(Fault::UnsupportedPkceMethod { actual });
        }
        let parsed = CodeChallenge::parse(&challenge);
        parsed.map(Some).ok_or_else(|| Fault::InvalidCodeChallenge { actual: text::quote(&challenge) })
    }
}
