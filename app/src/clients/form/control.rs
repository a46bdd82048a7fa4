//! The choices of the client form that add requirements, and the parts of the page that follow them.

use jargate_oauth::{Client, Requirements, SecurityProfile};

use crate::clients::labels;

/// A profile or a single switch.
#[derive(Clone, Copy)]
pub(super) enum Control {
    Profile(SecurityProfile),
    RequireJar,
    RequirePar,
    RequireDpop,
    RequireJarm,
}

impl Control {
    pub(super) const FAPI2: Self = Self::Profile(SecurityProfile::Fapi2);
    pub(super) const MESSAGE_SIGNING: Self = Self::Profile(SecurityProfile::Fapi2MessageSigning);
    pub(super) const PROFILES: &[Self] = &[Self::FAPI2, Self::MESSAGE_SIGNING];
    /// All but Require JAR, which has its own section.
    pub(super) const OF_FAPI_SECTION: &[Self] =
        &[Self::FAPI2, Self::MESSAGE_SIGNING, Self::RequirePar, Self::RequireDpop, Self::RequireJarm];

    /// The value of a profile's option, or the name of a switch's check box.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Profile(profile) => profile.into(),
            Self::RequireJar => "require_jar",
            Self::RequirePar => "require_par",
            Self::RequireDpop => "require_dpop",
            Self::RequireJarm => "require_jarm",
        }
    }

    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Profile(profile) => labels::security_profile(profile),
            Self::RequireJar => "Require JAR",
            Self::RequirePar => "Require PAR",
            Self::RequireDpop => "Require DPoP",
            Self::RequireJarm => "Require JARM",
        }
    }

    pub(super) fn is_chosen(self, client: &Client) -> bool {
        match self {
            Self::Profile(profile) => client.security_profile == profile,
            Self::RequireJar => client.require_jar,
            Self::RequirePar => client.require_par,
            Self::RequireDpop => client.require_dpop,
            Self::RequireJarm => client.require_jarm,
        }
    }

    /// What a client with nothing but this choice requires.
    pub(super) fn requirements(self) -> Requirements {
        let mut client = Client::default();
        match self {
            Self::Profile(profile) => client.security_profile = profile,
            Self::RequireJar => client.require_jar = true,
            Self::RequirePar => client.require_par = true,
            Self::RequireDpop => client.require_dpop = true,
            Self::RequireJarm => client.require_jarm = true,
        }
        client.requirements()
    }
}

/// The `data-when` of an element that the stylesheet shows only while one of `controls` is chosen. So the page follows
/// a choice before it is saved, with no script.
pub(super) fn when<'a>(controls: impl IntoIterator<Item = &'a Control>) -> String {
    controls.into_iter().map(|control| control.name()).collect::<Vec<_>>().join(" ")
}
