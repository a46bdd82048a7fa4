//! The tables as sea-orm sees them, in the newest schema.

macro_rules! tables {
    ($($table:ident = $name:tt { key { $($key:ident: $key_type:ty),+ } $($columns:tt)* })+) => {
        $(
            #[allow(unreachable_pub, reason = "the derives make public items")]
            pub(crate) mod $table {
                use sea_orm::entity::prelude::*;

                #[derive(Clone, Debug, DeriveEntityModel)]
                #[sea_orm(table_name = $name)]
                pub struct Model {
                    $(#[sea_orm(primary_key, auto_increment = false)] pub $key: $key_type,)+
                    $($columns)*
                }

                #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
                pub enum Relation {}

                impl ActiveModelBehavior for ActiveModel {}
            }
        )+

        /// The name of every table, each after those that it refers to.
        pub(crate) const TABLES: &[&str] = &[$($name),+];
    };
}

tables! {
    settings = "settings" {
        key { id: i32 }
        pub revision: i64,
        pub master_key_check: String,
        pub signing_algorithm: String,
        pub encryption_enabled: bool,
        pub encryption_required: bool,
        pub change_id: Option<Uuid>,
    }
    flags = "flags" {
        key { name: String }
    }
    retired_data_keys = "retired_data_keys" {
        key { generation: i32 }
        pub sealed_keys: String,
    }
    server_keys = "server_keys" {
        key { kid: String }
        pub purpose: String,
        pub state: String,
        pub sealed_private_key: String,
        pub created_at: i64,
        pub retired_at: Option<i64>,
        pub algorithm: Option<String>,
    }
    scopes = "scopes" {
        key { scope_id: String }
        pub descriptions: String,
    }
    clients = "clients" {
        key { client_id: String }
        pub name: String,
        pub jar_state: String,
        pub security_profile: String,
        pub settings: String,
        pub secret_hash: Option<String>,
        pub revision: i64,
        pub created_at: i64,
        pub updated_at: i64,
    }
    client_scopes = "client_scopes" {
        key { client_id: String, scope_id: String }
    }
    test_keys = "test_keys" {
        key { client_id: String, thumbprint: String }
        pub jwk: String,
        pub expires_at: i64,
    }
    jwks_fetches = "jwks_fetches" {
        key { client_id: String }
        pub uri: String,
        pub fetched_at: i64,
        pub error: Option<String>,
        pub keys: Option<String>,
        pub skipped: String,
    }
    users = "users" {
        key { id: Uuid }
        pub name: String,
        pub folded_name: String,
        pub password_hash: String,
        pub created_at: i64,
        pub email: Option<String>,
        pub enabled: bool,
        pub profile: String,
        pub search_text: String,
        pub identity_provider_id: String,
        pub issuer: Option<String>,
        pub subject: Option<String>,
    }
    user_groups = "user_groups" {
        key { user_id: Uuid, name: String }
    }
    administrators = "administrators" {
        key { id: Uuid }
        pub name: String,
        pub folded_name: String,
        pub password_hash: String,
        pub created_at: i64,
        pub role: String,
    }
    second_factors = "second_factors" {
        key { administrator_id: Uuid }
        pub sealed_secret: String,
        pub last_step: i64,
        pub created_at: i64,
    }
    recovery_codes = "recovery_codes" {
        key { administrator_id: Uuid, code_hash: String }
    }
    api_clients = "api_clients" {
        key { client_id: String }
        pub name: String,
        pub role: String,
        pub secret_hash: String,
        pub created_at: i64,
    }
    previous_secrets = "previous_secrets" {
        key { secret_hash: String }
        pub expires_at: i64,
        pub web_client_id: Option<String>,
        pub api_client_id: Option<String>,
    }
    secret_uses = "secret_uses" {
        key { secret_hash: String }
        pub used_at: i64,
    }
    user_sessions = "user_sessions" {
        key { token_hash: String }
        pub account_id: Uuid,
        pub started_at: i64,
        pub expires_at: i64,
    }
    console_sessions = "console_sessions" {
        key { token_hash: String }
        pub account_id: Uuid,
        pub started_at: i64,
        pub expires_at: i64,
    }
    unsaved_forms = "unsaved_forms" {
        key { token_hash: String }
        pub form: String,
    }
    setup_tokens = "setup_tokens" {
        key { token_hash: String }
        pub expires_at: i64,
    }
    sign_in_failures = "sign_in_failures" {
        key { key: String }
        pub count: i64,
        pub expires_at: i64,
    }
    consents = "consents" {
        key { user_id: Uuid, client_id: String }
        pub scope: String,
        pub granted_at: i64,
    }
    grants = "grants" {
        key { id: Uuid }
        pub client_id: String,
        pub user_id: Option<Uuid>,
        pub scope: String,
        pub transaction_id: Option<Uuid>,
        pub auth_time: Option<i64>,
        pub code_hash: Option<String>,
        pub code_binding: Option<String>,
        pub code_used: bool,
        pub expires_at: i64,
    }
    tokens = "tokens" {
        key { token_hash: String }
        pub grant_id: Uuid,
        pub kind: String,
        pub scope: String,
        pub used: bool,
        pub issued_at: i64,
        pub expires_at: i64,
        pub dpop_jkt: Option<String>,
    }
    identity_providers = "identity_providers" {
        key { id: String }
        pub settings: String,
        pub sealed_secret: Option<String>,
        pub revision: i64,
    }
    client_identity_providers = "client_identity_providers" {
        key { client_id: String, provider_id: String }
    }
    pending_sign_ins = "pending_sign_ins" {
        key { key_hash: String }
        pub source: String,
        pub issuer: String,
        pub payload: String,
        pub expires_at: i64,
    }
    provider_sessions = "provider_sessions" {
        key { token_hash: String }
        pub provider_id: String,
        pub authentication: String,
    }
    provider_grants = "provider_grants" {
        key { grant_id: Uuid }
        pub provider_id: String,
        pub authentication: String,
    }
    provider_console_sessions = "provider_console_sessions" {
        key { token_hash: String }
        pub provider_id: String,
        pub issuer: String,
        pub subject: String,
        pub username: String,
        pub group_names: String,
        pub unsaved_form: Option<String>,
        pub started_at: i64,
        pub expires_at: i64,
    }
    pushed_requests = "pushed_requests" {
        key { id_hash: String }
        pub client_id: String,
        pub source: String,
        pub expires_at: i64,
        pub sealed: String,
    }
    spent_ids = "spent_ids" {
        key { id_hash: String }
        pub expires_at: i64,
    }
    events = "events" {
        key { id: Uuid }
        pub event_type: String,
        pub occurred: i64,
        pub client_id: Option<String>,
        pub user_id: Option<Uuid>,
        pub transaction_id: Option<Uuid>,
        pub client_ip: Option<String>,
        pub user_agent: Option<String>,
        pub agent: Option<String>,
        pub reason: Option<String>,
        pub request_object: Option<String>,
        pub details: Option<String>,
    }
    event_totals = "event_totals" {
        key { event_type: String, shard: i32 }
        pub count: i64,
        pub bytes: i64,
    }
    client_traffic = "client_traffic" {
        key { client_id: String, day: i64 }
        pub signed: i64,
        pub plain: i64,
        pub refused: i64,
    }
    client_calls = "client_calls" {
        key { client_id: String, day: i64, kind: String, unmet: i64 }
        pub count: i64,
    }
    client_refusals = "client_refusals" {
        key { client_id: String, day: i64, event_type: String, reason: String, cause: String }
        pub count: i64,
        pub first_at: i64,
        pub last_at: i64,
        pub last_event: Uuid,
    }
    key_uses = "key_uses" {
        key { client_id: String, thumbprint: String }
        pub used_at: i64,
    }
}
