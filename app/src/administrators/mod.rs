//! Administrators: the accounts that can sign in to the console.

mod add;
mod change;
mod delete;
mod list;
pub(crate) mod role;

use jargate_service::{Administrator, Error};

use crate::console::{Id, Route, Session, paths};

const NEW: &str = "/admin/administrators/new";
const ROLE: &str = "/admin/administrators/role";
const RESET_PASSWORD: &str = "/admin/administrators/reset-password";
const DELETE: &str = "/admin/administrators/delete";

const BACK: (&str, &str) = ("Administrators", paths::ADMINISTRATORS);

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::ADMINISTRATORS, list::show),
        Route::get(NEW, add::show).admins_only(),
        Route::post(NEW, add::submit),
        Route::get(ROLE, change::ask_role).admins_only(),
        Route::post(ROLE, change::set_role),
        Route::get(RESET_PASSWORD, change::ask_password).admins_only(),
        Route::post(RESET_PASSWORD, change::reset_password),
        Route::get(DELETE, delete::confirm).admins_only(),
        Route::post(DELETE, delete::submit),
    ]
}

/// An administrator, as seen by the one who is signed in.
struct Account {
    stored: Administrator,
    is_own: bool,
}

impl Account {
    fn new(session: &Session, stored: Administrator) -> Self {
        Self { is_own: session.actor.administrator_id() == Some(stored.id), stored }
    }

    async fn find(session: &Session, Id { id }: Id) -> Result<Self, Error> {
        let id = id.parse().map_err(|_| Error::NotFound("administrator"))?;
        Ok(Self::new(session, session.service.administrator(&session.actor, id).await?))
    }

    fn at(&self, path: &str) -> String {
        paths::with_id(path, &self.stored.id.to_string())
    }
}
