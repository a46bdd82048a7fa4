//! Finding users.

use jargate_oauth::text::unicode;
use sea_orm::{
    ColumnTrait, Condition, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait,
    sea_query::{Expr, LikeExpr},
};

use super::user::{StoredUser, User};
use crate::{
    Queries, column,
    entities::{
        user_groups,
        users::{Column, Entity},
    },
    error::Result,
};

/// Which users are wanted.
#[derive(Clone, Copy, Debug, Default)]
pub struct UserFilter<'a> {
    /// Part of the username, a name or the email address, in any letter case.
    pub search: &'a str,
    /// The exact name of one of their groups.
    pub group: Option<&'a str>,
}

impl Queries<'_> {
    /// A run of the users whose names or email address hold `search`, by username.
    pub async fn users(&self, search: &str, offset: u64, limit: u64) -> Result<Vec<User>> {
        let found = self.find_users(UserFilter { search, group: None }, offset, limit).await?;
        Ok(found.into_iter().map(|stored| stored.user).collect())
    }

    /// A run of the users that match, by username.
    pub async fn find_users(&self, filter: UserFilter<'_>, offset: u64, limit: u64) -> Result<Vec<StoredUser>> {
        let forms = unicode::forms(&column::folded(filter.search));
        let found = Entity::find().filter(forms.iter().map(|form| holds(form)).fold(Condition::any(), Condition::add));
        let found = found.apply_if(filter.group, |found, group| {
            let members = user_groups::Entity::find().filter(user_groups::Column::Name.eq(column::without_nul(group)));
            found.filter(Column::Id.in_subquery(members.select_only().column(user_groups::Column::UserId).into_query()))
        });
        column::all(found.order_by_asc(Column::FoldedName).offset(offset).limit(limit).all(&self.db).await?)
    }
}

fn holds(text: &str) -> Expr {
    let literal = text.replace('!', "!!").replace('%', "!%").replace('_', "!_");
    Column::SearchText.like(LikeExpr::new(format!("%{literal}%")).escape('!'))
}
