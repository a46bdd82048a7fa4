//! A browser without scripts.

use std::collections::BTreeMap;

use jargate_service::Role;

use super::*;

pub(crate) const SIGN_IN: &str = "/oauth/v1/sign-in";
pub(crate) const CONSENT: &str = "/oauth/v1/consent";

/// It sends every cookie to every path, so that no test passes only because a cookie stayed away.
#[derive(Clone)]
pub(crate) struct Browser<'a> {
    server: &'a Server,
    pub(crate) cookies: BTreeMap<String, String>,
    pub(crate) address: &'a str,
}

impl Server {
    pub(crate) fn browser(&self) -> Browser<'_> {
        Browser { server: self, cookies: BTreeMap::new(), address: "192.0.2.1" }
    }

    /// A browser in which a new administrator, who is named after their role, is signed in to the console.
    pub(crate) async fn console(&self, role: Role) -> Browser<'_> {
        self.service.create_administrator(self.admin(), &role.to_string(), PASSWORD, role).await.unwrap();
        let mut browser = self.browser();
        browser.sign_in_to_console(&role.to_string(), PASSWORD).await.assert_status(303);
        browser
    }
}

impl Browser<'_> {
    /// A request with the browser's cookies, as one of the server's own pages would cause it.
    pub(crate) fn call(&self, method: &str, target: &str) -> Call {
        let call = self.server.call(method, target).peer(self.address).header("cookie", &self.cookie_header());
        if method == "GET" { call } else { call.header("origin", self.server.service.issuer().public_url()) }
    }

    pub(crate) fn cookie_header(&self) -> String {
        self.cookies.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join("; ")
    }

    async fn send(&mut self, call: Call) -> Reply {
        let reply = call.await;
        for line in reply.cookies() {
            let (name, value) = line.split(';').next().unwrap().split_once('=').unwrap();
            self.cookies.insert(name.to_owned(), value.to_owned());
        }
        self.cookies.retain(|_, value| !value.is_empty());
        reply
    }

    pub(crate) async fn get(&mut self, target: &str) -> Reply {
        self.send(self.call("GET", target)).await
    }

    pub(crate) async fn post(&mut self, target: &str, fields: Value) -> Reply {
        self.send(self.call("POST", target).form(fields)).await
    }

    pub(crate) async fn authorize(&mut self, request: &Value) -> Reply {
        self.get(&authorization_url(request)).await
    }

    /// Posts the form of a page that has a ticket.
    pub(crate) async fn submit(&mut self, page: &Reply, fields: Value) -> Reply {
        let fields = changed(json!({"ticket": page.field("ticket")}), fields);
        self.post(page.action().unwrap(), fields).await
    }

    pub(crate) async fn sign_in(&mut self, page: &Reply) -> Reply {
        self.submit(page, json!({"username": "alice", "password": PASSWORD})).await
    }

    pub(crate) async fn allow(&mut self, page: &Reply) -> Reply {
        self.submit(page, json!({"decision": "allow"})).await
    }

    /// Signs in and consents, as far as either is asked for.
    pub(crate) async fn finish(&mut self, page: Reply) -> Reply {
        let page = if page.asks_to_sign_in() { self.sign_in(&page).await } else { page };
        if page.asks_for_consent() { self.allow(&page).await } else { page }
    }

    pub(crate) async fn complete(&mut self, request: &Value) -> Reply {
        let page = self.authorize(request).await;
        self.finish(page).await
    }

    pub(crate) async fn code(&mut self, request: &Value) -> String {
        text(&self.complete(request).await.callback()["code"]).to_owned()
    }

    /// The token response at the end of a whole flow.
    pub(crate) async fn tokens(&mut self, request: &Value) -> Value {
        self.server.redeem(&self.code(request).await).await.ok()
    }

    /// Whether an end user is signed in.
    pub(crate) async fn is_signed_in(&mut self) -> bool {
        self.authorize(&plain(json!({"prompt": "none"}))).await.callback()["error"] != "login_required"
    }

    pub(crate) async fn sign_in_to_console(&mut self, name: &str, password: &str) -> Reply {
        self.post("/admin/sign-in", json!({"username": name, "password": password})).await
    }

    pub(crate) async fn is_in_console(&mut self) -> bool {
        self.get("/admin/clients").await.status == 200
    }
}
