//! The content that the page and the file share.

use jargate_oauth::RequiredClaim;

use super::{
    apache,
    facts::{self, Fact},
    openid_client,
    setup::Setup,
    snippet::Snippet,
};

pub(super) const CLAIMS_TITLE: &str = "Request object claims";
pub(super) const CLAIMS_DESCRIPTION: &str = "This client's request object must have each of these. \
    Sign every other parameter too, such as state and nonce: those beside the object are ignored.";
pub(super) const DISABLED: &str = "This client is disabled, so its requests are refused until it is enabled.";

pub(super) struct Guide {
    /// Each with its title.
    pub(super) groups: [(&'static str, Vec<Fact>); 3],
    pub(super) claims: Vec<RequiredClaim>,
    pub(super) libraries: [Library; 2],
}

pub(super) struct Library {
    pub(super) name: &'static str,
    pub(super) description: &'static str,
    /// As a Markdown code block names it.
    pub(super) language: &'static str,
    /// The code, or why the library cannot be this client.
    pub(super) snippet: Result<Snippet, String>,
}

impl Guide {
    pub(super) fn of(setup: &Setup) -> Self {
        Self {
            groups: [
                ("Server", facts::server(setup)),
                ("Client", facts::client(setup)),
                ("Rules", facts::rules(setup)),
            ],
            claims: setup.claims.clone(),
            libraries: [
                Library {
                    name: "openid-client",
                    description: "A module for Node.js. It needs version 6 of openid-client and of jose.",
                    language: "js",
                    snippet: openid_client::snippet(setup),
                },
                Library {
                    name: "mod_auth_openidc",
                    description: "Settings for Apache, with version 2.4.12 of the module.",
                    language: "apache",
                    snippet: apache::snippet(setup),
                },
            ],
        }
    }
}
