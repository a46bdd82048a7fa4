//! Users, their groups, and the users of outside providers.

use jargate_store::{ExternalId, ExternalUser, Profile, Store, StoredUser, User, UserFilter};

use crate::fixtures::*;

fn external(provider: &str, subject: &str, username: &str, groups: &[&str]) -> ExternalUser {
    let id = ExternalId {
        provider_id: provider.into(),
        issuer: format!("https://{provider}.example"),
        subject: subject.into(),
    };
    let profile = Profile { groups: groups.iter().map(ToString::to_string).collect(), ..Profile::default() };
    ExternalUser { id, username: username.into(), email: None, profile }
}

async fn sync(store: &Store, user: ExternalUser) -> StoredUser {
    write(store, async |it| it.sync_external_user(user, at(0)).await).await
}

async fn names(store: &Store, search: &str, group: Option<&str>) -> Vec<String> {
    let found = store.read().find_users(UserFilter { search, group }, 0, 10).await.unwrap();
    found.into_iter().map(|stored| stored.user.name).collect()
}

#[tokio::test]
async fn the_same_subject_is_the_same_user_and_stays_disabled() {
    let (_database, store) = empty().await;
    let first = sync(&store, external("okta", "1", "bob", &["staff"])).await;
    write(&store, async |it| it.put_user(&User { enabled: false, ..first.user.clone() }).await).await;
    let second = sync(&store, external("okta", "1", "robert", &["board"])).await;
    assert_eq!(second.user, User { name: "robert".into(), enabled: false, ..first.user });
    assert_eq!(names(&store, "", Some("staff")).await, [""; 0]);
    assert_eq!(store.read().external_user("https://okta.example", "1").await.unwrap(), Some(second));
}

#[tokio::test]
async fn first_sign_ins_in_a_race_make_one_user() {
    let (_database, store) = empty().await;
    let bob = || sync(&store, external("okta", "1", "bob", &["staff"]));
    let (first, second, third) = tokio::join!(bob(), bob(), bob());
    assert_eq!([second.user.id, third.user.id], [first.user.id; 2]);
}

#[tokio::test]
async fn a_name_is_unique_within_its_provider_only() {
    let (_database, store) = filled().await;
    sync(&store, external("okta", "1", "Zoë", &[])).await;
    sync(&store, external("entra", "1", "Zoë", &[])).await;
    assert_eq!(names(&store, "", None).await, ["Zoë"; 3]);
    assert_eq!(store.read().user_named("ZOË").await.unwrap().unwrap().id, USER);
    assert_eq!(store.read().user_named("zoë\nokta").await.unwrap(), None);
}

#[tokio::test]
async fn a_name_that_a_provider_reassigns_goes_to_its_new_owner() {
    let (_database, store) = empty().await;
    let former = sync(&store, external("okta", "1", "bob", &[])).await.user.id;
    assert_eq!(sync(&store, external("okta", "2", "Bob", &[])).await.user.name, "Bob");
    assert_eq!(store.read().user(former).await.unwrap().unwrap().name, format!("bob ({former})"));
}

#[tokio::test]
async fn a_search_ignores_letter_case_and_a_group_does_not() {
    let (_database, store) = filled().await;
    let mut bob = external("okta", "1", "bob", &["Staff", "Staff"]);
    bob.profile.family_name = Some("Émile".into());
    sync(&store, bob).await;
    assert_eq!(names(&store, "éMI", None).await, ["bob"]);
    assert_eq!(names(&store, "okta", None).await, [""; 0]);
    assert_eq!(names(&store, "%", None).await, [""; 0]);
    assert_eq!(names(&store, "", Some("Staff")).await, ["bob"]);
    assert_eq!(names(&store, "", Some("staff")).await, ["Zoë"]);
    assert_eq!(names(&store, "bob", Some("staff")).await, [""; 0]);
}
