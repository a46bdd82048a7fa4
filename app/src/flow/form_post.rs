//! The page that carries an answer to the client in `response_mode=form_post`.

use axum::{
    http::{HeaderValue, StatusCode, header},
    response::Response,
};
use leptos::prelude::*;

use super::{
    language::Language,
    pages::{POLICY, Pages},
};

const SCRIPT: &str = "document.forms[0].submit()";
const SCRIPT_SHA256: &str = "ePniVEkSivX/c7XWBGafqh8tSpiRrKiqYeqbG7N1TOE=";

impl Pages {
    /// Posts the fields to the client: at once, or by a button where scripts are off.
    pub fn form_post(&self, language: Language, action: String, fields: Vec<(&'static str, String)>) -> Response {
        let text = language.text();
        let fields = fields.into_iter().map(|(name, value)| view! { <input type="hidden" name=name value=value /> });
        let content = view! {
            <p class="auth-lead">{text.returning_advice}</p>
            <form method="post" action=action>
                {fields.collect_view()}
                <div class="auth-actions"><button class="button primary">{text.continue_button}</button></div>
            </form>
            <script>{SCRIPT}</script>
        };
        let mut response = self.page(StatusCode::OK, language, text.returning_title, content);
        if let Ok(policy) = HeaderValue::try_from(format!("{POLICY}; script-src 'sha256-{SCRIPT_SHA256}'")) {
            response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, policy);
        }
        // Under the usual policy browsers would post with `Origin: null`, which clients' CSRF filters refuse.
        response.headers_mut().insert(header::REFERRER_POLICY, HeaderValue::from_static("origin"));
        response
    }
}

#[cfg(test)]
mod tests {
    use aws_lc_rs::digest::{SHA256, digest};
    use base64::{Engine, prelude::BASE64_STANDARD};

    use super::*;
    use crate::flow::pages::testing::{MARKUP, PAGES, html};

    #[test]
    fn the_policy_allows_exactly_the_script_on_the_page() {
        let response =
            PAGES.form_post(Language::English, "https://app.example/cb".into(), vec![("state", MARKUP.into())]);
        let policy = response.headers()[header::CONTENT_SECURITY_POLICY].to_str().unwrap().to_owned();
        let html = html(response);
        let (script, _) = html.split_once("<script>").unwrap().1.split_once("</script>").unwrap();
        let hash = BASE64_STANDARD.encode(digest(&SHA256, script.as_bytes()));
        assert!(policy.ends_with(&format!("script-src 'sha256-{hash}'")), "{policy}");
        assert!(!html.contains("<img"), "{html}");
    }
}
