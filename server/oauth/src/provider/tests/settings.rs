use super::*;
use crate::SecretState;

fn invalid_fields(changes: Value, secret: SecretState<'_>) -> Vec<String> {
    let errors = provider(changes).validate(secret).err().unwrap_or_default();
    errors.iter().map(|(field, _)| field.to_owned()).collect()
}

#[test]
fn each_invalid_field_is_named() {
    for (field, value) in [
        ("id", json!("Local")),
        ("id", json!("a/b")),
        ("id", json!("..")),
        ("name", json!(" ")),
        ("issuer_uri", json!("")),
        ("issuer_uri", json!("idp.example")),
        ("issuer_uri", json!("http://idp.example")),
        ("issuer_uri", json!("https://idp.example?tenant=1")),
        ("issuer_uri", json!("https://idp.example/.well-known/openid-configuration")),
        ("client_id", json!("")),
        ("scopes", json!("openid,email")),
        ("groups_claim", json!("")),
        ("console_admin_groups", json!(["a\nb"])),
    ] {
        assert_eq!(invalid_fields(json!({field: value}), SecretState::Stored), [field], "{value}");
    }
}

#[test]
fn only_private_key_jwt_needs_no_secret() {
    let without_secret = |method| invalid_fields(json!({"client_authentication_method": method}), SecretState::None);
    assert_eq!(without_secret("client_secret_post"), ["client_secret"]);
    assert_eq!(without_secret("private_key_jwt"), [""; 0]);
}

#[test]
fn lists_lose_blanks_and_repetitions() {
    let typed = provider(json!({"scopes": " openid\n email openid", "console_admin_groups": [" a", "", "a", "A"]}));
    let tidy = provider(json!({"scopes": "openid email", "console_admin_groups": ["a", "A"]}));
    assert_eq!(*typed.validate(SecretState::Stored).unwrap(), tidy);
}
