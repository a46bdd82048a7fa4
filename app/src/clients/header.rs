//! The top of the pages about one saved client.

use jargate_oauth::{AuthenticationMethod, Client};
use leptos::prelude::*;

use super::labels::{JarBadge, ProfileBadge};
use crate::{
    console::paths,
    ui::{Badge, ForAdmins, Glyph, Icon, PageHeader, Tabs},
};

pub(super) fn header(title: &'static str, client: &Client) -> AnyView {
    let url = |path| paths::with_id(path, &client.client_id);
    let mut tabs = vec![
        ("Settings", url(paths::EDIT_CLIENT)),
        ("Integration", url(paths::CLIENT_INTEGRATION)),
        ("Refusals", url(paths::CLIENT_REFUSALS)),
        ("Send a test request", url(paths::TEST_CLIENT)),
    ];
    if client.client_authentication_method == AuthenticationMethod::ClientSecretBasic {
        tabs.push(("Secret", url(paths::CLIENT_SECRET)));
    }
    let activity = paths::with_query(paths::ACTIVITY, &[("client_id", &client.client_id)]);
    let (export, delete) = (url(paths::EXPORT_CLIENT), url(paths::DELETE_CLIENT));
    let duplicate = paths::with_query(paths::NEW_CLIENT, &[("copy_of", &client.client_id)]);
    let subject = html! {
        <div class="client-identity cluster">
            <strong class="clamp">{client.name.clone()}</strong>
            <span class="cluster muted">"JAR" <JarBadge state=client.jar_state() /></span>
            <ProfileBadge profile=client.security_profile />
            {(!client.enabled).then(|| html! { <Badge>"Disabled"</Badge> })}
        </div>
    };
    html! {
        <PageHeader title back=paths::BACK_TO_CLIENTS subject>
            <a class="button" href=activity><Icon glyph=Glyph::ACTIVITY /> "View activity"</a>
            <a class="button" href=export><Icon glyph=Glyph::DOWNLOAD /> "Export"</a>
            <ForAdmins>
                <a class="button" href=duplicate><Icon glyph=Glyph::COPY /> "Duplicate"</a>
                <a class="button danger" href=delete><Icon glyph=Glyph::TRASH /> "Delete"</a>
            </ForAdmins>
        </PageHeader>
        <Tabs label="Web client" tabs />
    }
}
