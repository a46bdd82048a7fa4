CREATE TABLE public.administrators (
    id uuid NOT NULL,
    name text NOT NULL,
    folded_name text NOT NULL,
    password_hash text NOT NULL,
    created_at bigint NOT NULL,
    role text NOT NULL
);
CREATE TABLE public.api_clients (
    client_id text NOT NULL,
    name text NOT NULL,
    role text NOT NULL,
    secret_hash text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.client_scopes (
    client_id text NOT NULL,
    scope_id text NOT NULL
);
CREATE TABLE public.client_traffic (
    client_id text NOT NULL,
    day bigint NOT NULL,
    signed bigint NOT NULL,
    plain bigint NOT NULL,
    refused bigint NOT NULL
);
CREATE TABLE public.clients (
    client_id text NOT NULL,
    name text NOT NULL,
    jar_state text NOT NULL,
    settings text NOT NULL,
    secret_hash text,
    revision bigint NOT NULL,
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL
);
CREATE TABLE public.consents (
    user_id uuid NOT NULL,
    client_id text NOT NULL,
    scope text NOT NULL,
    granted_at bigint NOT NULL
);
CREATE TABLE public.console_sessions (
    token_hash text NOT NULL,
    account_id uuid NOT NULL,
    started_at bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.event_totals (
    event_type text NOT NULL,
    shard integer NOT NULL,
    count bigint NOT NULL
);
CREATE TABLE public.events (
    id uuid NOT NULL,
    event_type text NOT NULL,
    occurred bigint NOT NULL,
    client_id text,
    user_id uuid,
    transaction_id uuid,
    client_ip text,
    user_agent text,
    agent text,
    reason text,
    request_object text,
    details text
);
CREATE TABLE public.grants (
    id uuid NOT NULL,
    client_id text NOT NULL,
    user_id uuid,
    scope text NOT NULL,
    transaction_id uuid,
    auth_time bigint,
    code_hash text,
    code_binding text,
    code_used boolean NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.jwks_fetches (
    client_id text NOT NULL,
    uri text NOT NULL,
    fetched_at bigint NOT NULL,
    error text,
    keys text,
    skipped text NOT NULL
);
CREATE TABLE public.key_uses (
    client_id text NOT NULL,
    thumbprint text NOT NULL,
    used_at bigint NOT NULL
);
CREATE TABLE public.scopes (
    scope_id text NOT NULL,
    descriptions text NOT NULL
);
CREATE TABLE public.seaql_migrations (
    version character varying NOT NULL,
    applied_at bigint NOT NULL
);
CREATE TABLE public.server_keys (
    kid text NOT NULL,
    purpose text NOT NULL,
    state text NOT NULL,
    sealed_private_key text NOT NULL,
    created_at bigint NOT NULL,
    retired_at bigint
);
CREATE TABLE public.settings (
    id integer NOT NULL,
    revision bigint NOT NULL,
    master_key_check text NOT NULL,
    signing_algorithm text NOT NULL,
    encryption_enabled boolean NOT NULL,
    encryption_required boolean NOT NULL
);
CREATE TABLE public.setup_tokens (
    token_hash text NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.sign_in_failures (
    key text NOT NULL,
    count bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.spent_ids (
    id_hash text NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.test_keys (
    client_id text NOT NULL,
    thumbprint text NOT NULL,
    jwk text NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.tokens (
    token_hash text NOT NULL,
    grant_id uuid NOT NULL,
    kind text NOT NULL,
    scope text NOT NULL,
    used boolean NOT NULL,
    issued_at bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.user_sessions (
    token_hash text NOT NULL,
    account_id uuid NOT NULL,
    started_at bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.users (
    id uuid NOT NULL,
    name text NOT NULL,
    folded_name text NOT NULL,
    password_hash text NOT NULL,
    created_at bigint NOT NULL,
    email text,
    enabled boolean NOT NULL
);
INSERT INTO public.administrators VALUES ('503cb1c5-228d-499b-ba49-c273a559a30e', 'root', 'root', '$argon2id$v=19$m=19456,t=2,p=1$/FTkCgf7RJpgzKlDjQFeCw$NeOhtpY8lnIZhuVxdDcg1mwmGaqijCy57fI0d8edPp0', 1797822944753, 'Admin');
INSERT INTO public.api_clients VALUES ('api-174838b8c3088216be0c4d6d', 'tests', 'Admin', '3e2dc1f80cf7af023fc4952125b60a342d8cd80fe74e6182f50f4af993c3fdbb', 1797822944379);
INSERT INTO public.api_clients VALUES ('api-29bd086d3cde0338043e1af9', 'monitor', 'Operator', '82c1fcafca2ce5c629649f9ff0fcff1980f113558e0859d478e504428ace6870', 1797822944875);
INSERT INTO public.client_scopes VALUES ('bank', 'email');
INSERT INTO public.client_scopes VALUES ('bank', 'openid');
INSERT INTO public.client_scopes VALUES ('bank', 'profile');
INSERT INTO public.client_scopes VALUES ('batch', 'email');
INSERT INTO public.client_scopes VALUES ('batch', 'openid');
INSERT INTO public.client_scopes VALUES ('batch', 'profile');
INSERT INTO public.client_scopes VALUES ('off', 'email');
INSERT INTO public.client_scopes VALUES ('off', 'openid');
INSERT INTO public.client_scopes VALUES ('off', 'profile');
INSERT INTO public.client_scopes VALUES ('shop', 'openid');
INSERT INTO public.client_scopes VALUES ('shop', 'orders');
INSERT INTO public.client_scopes VALUES ('shop', 'profile');
INSERT INTO public.client_scopes VALUES ('spa', 'email');
INSERT INTO public.client_scopes VALUES ('spa', 'openid');
INSERT INTO public.client_scopes VALUES ('spa', 'profile');
INSERT INTO public.client_traffic VALUES ('bank', 20808, 1, 0, 0);
INSERT INTO public.client_traffic VALUES ('shop', 20808, 3, 0, 1);
INSERT INTO public.clients VALUES ('bank', 'Test client', 'optional', '{"name":"Test client","client_id":"bank","enabled":true,"client_authentication_method":"PRIVATE_KEY_JWT","grant_types":["AUTHORIZATION_CODE"],"redirect_url":"https://client.example/callback","additional_redirect_urls":[],"default_scopes":["openid"],"additional_scopes":["profile","email"],"consent_disabled":true,"access_token_format":"OPAQUE","additional_audiences":[],"access_grant_expires_in":60,"access_token_expires_in":900,"refresh_token_enabled":false,"refresh_token_expires_in":2592000,"open_id_connect":{"expiration_time_seconds":3600,"post_logout_redirect_url":null,"additional_post_logout_redirect_urls":[]},"jwks_uri":"http://127.0.0.1:38359/jwks.json","public_jwk":null,"require_jar":false,"jar_algorithms":["RS256","RS384","RS512","ES256","ES384","ES512"],"jar_allow_missing_audience":false,"jar_strict":false,"jar_require_encryption":false}', NULL, 12, 1797822945138, 1797822945138);
INSERT INTO public.clients VALUES ('batch', 'Test client', 'no_keys', '{"name":"Test client","client_id":"batch","enabled":true,"client_authentication_method":"CLIENT_SECRET_BASIC","grant_types":["CLIENT_CREDENTIALS"],"redirect_url":"https://client.example/callback","additional_redirect_urls":[],"default_scopes":["openid"],"additional_scopes":["profile","email"],"consent_disabled":false,"access_token_format":"OPAQUE","additional_audiences":[],"access_grant_expires_in":60,"access_token_expires_in":900,"refresh_token_enabled":false,"refresh_token_expires_in":2592000,"open_id_connect":{"expiration_time_seconds":3600,"post_logout_redirect_url":null,"additional_post_logout_redirect_urls":[]},"jwks_uri":null,"public_jwk":null,"require_jar":false,"jar_algorithms":["RS256","RS384","RS512","ES256","ES384","ES512"],"jar_allow_missing_audience":false,"jar_strict":false,"jar_require_encryption":false}', 'Zc1L5EB7FocU79rJKTjvlZc-7QhrvEm47ZDCWbw6QyY', 11, 1797822945105, 1797822945105);
INSERT INTO public.clients VALUES ('off', 'Test client', 'optional', '{"name":"Test client","client_id":"off","enabled":false,"client_authentication_method":"CLIENT_SECRET_BASIC","grant_types":["AUTHORIZATION_CODE"],"redirect_url":"https://client.example/callback","additional_redirect_urls":[],"default_scopes":["openid"],"additional_scopes":["profile","email"],"consent_disabled":false,"access_token_format":"OPAQUE","additional_audiences":[],"access_grant_expires_in":60,"access_token_expires_in":900,"refresh_token_enabled":false,"refresh_token_expires_in":2592000,"open_id_connect":{"expiration_time_seconds":3600,"post_logout_redirect_url":null,"additional_post_logout_redirect_urls":[]},"jwks_uri":null,"public_jwk":"{\"keys\":[{\"crv\":\"P-256\",\"kty\":\"EC\",\"x\":\"tyg0wAWhTRWSux7wEt8cMddkYTtEJG7eNmK9cG9amg8\",\"y\":\"zynsW2_xFF9P97VQ2IaHuGtEeCkCkTfkUmYzKzGze1c\",\"kid\":\"3aa9a996-a144-4fe6-8ea5-ad24076d20c6\"}]}","require_jar":false,"jar_algorithms":["RS256","RS384","RS512","ES256","ES384","ES512"],"jar_allow_missing_audience":false,"jar_strict":false,"jar_require_encryption":true}', 'kFVHBC__4t4pX7Bb_y07CpXsukWAzVAV4ISicdERSRo', 10, 1797822945079, 1797822945079);
INSERT INTO public.clients VALUES ('shop', 'Zoë''s "shop" \ 🛒', 'required', '{"name":"Zoë''s \"shop\" \\ 🛒","client_id":"shop","enabled":true,"client_authentication_method":"CLIENT_SECRET_BASIC","grant_types":["AUTHORIZATION_CODE","CLIENT_CREDENTIALS"],"redirect_url":"https://shop.example/callback","additional_redirect_urls":["http://127.0.0.1/callback"],"default_scopes":["openid"],"additional_scopes":["profile","orders"],"consent_disabled":false,"access_token_format":"JWT","additional_audiences":["https://api.example"],"access_grant_expires_in":600,"access_token_expires_in":1200,"refresh_token_enabled":true,"refresh_token_expires_in":86400,"open_id_connect":{"expiration_time_seconds":1800,"post_logout_redirect_url":"https://shop.example/bye","additional_post_logout_redirect_urls":["https://shop.example/later"]},"jwks_uri":null,"public_jwk":"{\"keys\":[{\"crv\":\"P-256\",\"kty\":\"EC\",\"x\":\"z7_pT01V3lia5LCdUoocdvud9SKBvc8_MmDuLbXUmbY\",\"y\":\"rArhWzDIZLQbrsGau_zEQKpAI8jx8CgEB-DEzTd7n3A\",\"kid\":\"90533d7c-1a8e-434b-b072-74084f9f4f79\"}]}","require_jar":true,"jar_algorithms":["ES256","RS512"],"jar_allow_missing_audience":true,"jar_strict":true,"jar_require_encryption":false}', 'gsSfDaGmOJxRGX2xorlaIf7fAT2UhROPUmqP3J6MD-o', 13, 1797822945248, 1797822945248);
INSERT INTO public.clients VALUES ('spa', 'Test client', 'no_keys', '{"name":"Test client","client_id":"spa","enabled":true,"client_authentication_method":"PUBLIC","grant_types":["AUTHORIZATION_CODE"],"redirect_url":"https://client.example/callback","additional_redirect_urls":[],"default_scopes":["openid"],"additional_scopes":["profile","email"],"consent_disabled":false,"access_token_format":"OPAQUE","additional_audiences":[],"access_grant_expires_in":60,"access_token_expires_in":900,"refresh_token_enabled":false,"refresh_token_expires_in":2592000,"open_id_connect":{"expiration_time_seconds":3600,"post_logout_redirect_url":null,"additional_post_logout_redirect_urls":[]},"jwks_uri":null,"public_jwk":null,"require_jar":false,"jar_algorithms":["RS256","RS384","RS512","ES256","ES384","ES512"],"jar_allow_missing_audience":false,"jar_strict":false,"jar_require_encryption":false}', NULL, 9, 1797822945047, 1797822945047);
INSERT INTO public.consents VALUES ('d5750248-041f-40cf-97b5-c89a49a97058', 'shop', 'openid', 1797822945340);
INSERT INTO public.event_totals VALUES ('ADMIN_ACCOUNT_CREATED', 8, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_API_CLIENT_CREATED', 0, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_API_CLIENT_CREATED', 6, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_CLIENT_CREATED', 1, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_CLIENT_CREATED', 4, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_CLIENT_CREATED', 5, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_CLIENT_CREATED', 9, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_CLIENT_CREATED', 15, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_SCOPE_CREATED', 12, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_SETTINGS_UPDATED', 8, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_SETTINGS_UPDATED', 13, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_USER_CREATED', 4, 1);
INSERT INTO public.event_totals VALUES ('ADMIN_USER_CREATED', 14, 1);
INSERT INTO public.event_totals VALUES ('AUTHZ_REQUEST_ACCEPTED', 2, 1);
INSERT INTO public.event_totals VALUES ('AUTHZ_REQUEST_ACCEPTED', 4, 1);
INSERT INTO public.event_totals VALUES ('AUTHZ_REQUEST_ACCEPTED', 12, 2);
INSERT INTO public.event_totals VALUES ('AUTHZ_REQUEST_GRANT_CREATED', 0, 1);
INSERT INTO public.event_totals VALUES ('AUTHZ_REQUEST_GRANT_CREATED', 14, 1);
INSERT INTO public.event_totals VALUES ('AUTHZ_REQUEST_INVALID', 4, 1);
INSERT INTO public.event_totals VALUES ('JWT_KEYS_ROTATED', 1, 1);
INSERT INTO public.event_totals VALUES ('JWT_KEYS_ROTATED', 11, 1);
INSERT INTO public.event_totals VALUES ('TOKEN_ISSUED', 2, 2);
INSERT INTO public.event_totals VALUES ('USER_SIGNED_IN', 2, 1);
INSERT INTO public.event_totals VALUES ('USER_SIGN_IN_FAILED', 12, 1);
INSERT INTO public.events VALUES ('01a29699-1481-7081-a978-6e455b922c10', 'ADMIN_API_CLIENT_CREATED', 1797822944385, NULL, NULL, NULL, NULL, NULL, 'command line', NULL, NULL, '{"name":"tests","changes":{"client_id":{"before":null,"after":"api-174838b8c3088216be0c4d6d"},"name":{"before":null,"after":"tests"},"role":{"before":null,"after":"Admin"}}}');
INSERT INTO public.events VALUES ('01a29699-152f-70b9-bf08-b4ee4bb793b4', 'ADMIN_USER_CREATED', 1797822944559, NULL, 'd5750248-041f-40cf-97b5-c89a49a97058', NULL, NULL, NULL, 'command line', NULL, NULL, '{"name":"alice","changes":{"name":{"before":null,"after":"alice"},"email":{"before":null,"after":"alice@example.com"},"enabled":{"before":null,"after":true}}}');
INSERT INTO public.events VALUES ('01a29699-1597-73d1-a10b-73db28b1445e', 'ADMIN_USER_CREATED', 1797822944663, NULL, 'f150f3fa-245c-42ac-9dd5-3a4870d220c7', NULL, NULL, NULL, 'command line', NULL, NULL, '{"name":"Zoë","changes":{"name":{"before":null,"after":"Zoë"},"email":{"before":null,"after":"Zoë@example.com"},"enabled":{"before":null,"after":true}}}');
INSERT INTO public.events VALUES ('01a29699-15f3-7555-b880-edd53c36cae8', 'ADMIN_ACCOUNT_CREATED', 1797822944755, NULL, NULL, NULL, NULL, NULL, 'command line', NULL, NULL, '{"name":"root","changes":{"name":{"before":null,"after":"root"},"role":{"before":null,"after":"Admin"}}}');
INSERT INTO public.events VALUES ('01a29699-166d-7337-af11-81df8d852406', 'ADMIN_API_CLIENT_CREATED', 1797822944877, NULL, NULL, NULL, NULL, NULL, 'command line', NULL, NULL, '{"name":"monitor","changes":{"client_id":{"before":null,"after":"api-29bd086d3cde0338043e1af9"},"name":{"before":null,"after":"monitor"},"role":{"before":null,"after":"Operator"}}}');
INSERT INTO public.events VALUES ('01a29699-1686-77c8-b73f-8be3fe6d92fc', 'ADMIN_SCOPE_CREATED', 1797822944902, NULL, NULL, NULL, '127.0.0.1', 'node', 'tests (API client)', NULL, NULL, '{"name":"orders","changes":{"scope_id":{"before":null,"after":"orders"},"descriptions.en":{"before":null,"after":"Your orders"},"descriptions.nl":{"before":null,"after":"Bestellingen 📦"}}}');
INSERT INTO public.events VALUES ('01a29699-16e2-72cd-bd96-b77ee7a59e68', 'ADMIN_SETTINGS_UPDATED', 1797822944994, NULL, NULL, NULL, '127.0.0.1', 'node', 'tests (API client)', NULL, NULL, '{"name":"Token Encryption","changes":{"enabled":{"before":false,"after":true}}}');
INSERT INTO public.events VALUES ('01a29699-16eb-7730-8c3e-2eaecfeb8d2d', 'ADMIN_SETTINGS_UPDATED', 1797822945003, NULL, NULL, NULL, '127.0.0.1', 'node', 'tests (API client)', NULL, NULL, '{"name":"Signing Keys","changes":{"algorithm":{"before":"RS256","after":"ES256"}}}');
INSERT INTO public.events VALUES ('01a29699-1718-72df-a10f-e875f48fa771', 'ADMIN_CLIENT_CREATED', 1797822945048, 'spa', NULL, NULL, '127.0.0.1', 'node', 'tests (API client)', NULL, NULL, '{"name":"Test client","changes":{"name":{"before":null,"after":"Test client"},"client_id":{"before":null,"after":"spa"},"enabled":{"before":null,"after":true},"client_authentication_method":{"before":null,"after":"PUBLIC"},"grant_types":{"before":null,"after":["AUTHORIZATION_CODE"]},"redirect_url":{"before":null,"after":"https://client.example/callback"},"additional_redirect_urls":{"before":null,"after":[]},"default_scopes":{"before":null,"after":["openid"]},"additional_scopes":{"before":null,"after":["profile","email"]},"consent_disabled":{"before":null,"after":false},"access_token_format":{"before":null,"after":"OPAQUE"},"additional_audiences":{"before":null,"after":[]},"access_grant_expires_in":{"before":null,"after":60},"access_token_expires_in":{"before":null,"after":900},"refresh_token_enabled":{"before":null,"after":false},"refresh_token_expires_in":{"before":null,"after":2592000},"open_id_connect.expiration_time_seconds":{"before":null,"after":3600},"open_id_connect.additional_post_logout_redirect_urls":{"before":null,"after":[]},"public_jwk":{"before":null,"after":[]},"require_jar":{"before":null,"after":false},"jar_algorithms":{"before":null,"after":["RS256","RS384","RS512","ES256","ES384","ES512"]},"jar_allow_missing_audience":{"before":null,"after":false},"jar_strict":{"before":null,"after":false},"jar_require_encryption":{"before":null,"after":false}}}');
INSERT INTO public.events VALUES ('01a29699-1739-7673-95be-f8e853da99e9', 'ADMIN_CLIENT_CREATED', 1797822945081, 'off', NULL, NULL, '127.0.0.1', 'node', 'tests (API client)', NULL, NULL, '{"name":"Test client","changes":{"name":{"before":null,"after":"Test client"},"client_id":{"before":null,"after":"off"},"enabled":{"before":null,"after":false},"client_authentication_method":{"before":null,"after":"CLIENT_SECRET_BASIC"},"grant_types":{"before":null,"after":["AUTHORIZATION_CODE"]},"redirect_url":{"before":null,"after":"https://client.example/callback"},"additional_redirect_urls":{"before":null,"after":[]},"default_scopes":{"before":null,"after":["openid"]},"additional_scopes":{"before":null,"after":["profile","email"]},"consent_disabled":{"before":null,"after":false},"access_token_format":{"before":null,"after":"OPAQUE"},"additional_audiences":{"before":null,"after":[]},"access_grant_expires_in":{"before":null,"after":60},"access_token_expires_in":{"before":null,"after":900},"refresh_token_enabled":{"before":null,"after":false},"refresh_token_expires_in":{"before":null,"after":2592000},"open_id_connect.expiration_time_seconds":{"before":null,"after":3600},"open_id_connect.additional_post_logout_redirect_urls":{"before":null,"after":[]},"public_jwk":{"before":null,"after":["EC P-256 3eUr0pPhX7d942DDtvgiMITxpYADx7F7w2dWo6-Kinw (kid 3aa9a996-a144-4fe6-8ea5-ad24076d20c6)"]},"require_jar":{"before":null,"after":false},"jar_algorithms":{"before":null,"after":["RS256","RS384","RS512","ES256","ES384","ES512"]},"jar_allow_missing_audience":{"before":null,"after":false},"jar_strict":{"before":null,"after":false},"jar_require_encryption":{"before":null,"after":true},"client_secret":{"secret":true}}}');
INSERT INTO public.events VALUES ('01a29699-1753-737a-9523-2614ea9791af', 'ADMIN_CLIENT_CREATED', 1797822945107, 'batch', NULL, NULL, '127.0.0.1', 'node', 'tests (API client)', NULL, NULL, '{"name":"Test client","changes":{"name":{"before":null,"after":"Test client"},"client_id":{"before":null,"after":"batch"},"enabled":{"before":null,"after":true},"client_authentication_method":{"before":null,"after":"CLIENT_SECRET_BASIC"},"grant_types":{"before":null,"after":["CLIENT_CREDENTIALS"]},"redirect_url":{"before":null,"after":"https://client.example/callback"},"additional_redirect_urls":{"before":null,"after":[]},"default_scopes":{"before":null,"after":["openid"]},"additional_scopes":{"before":null,"after":["profile","email"]},"consent_disabled":{"before":null,"after":false},"access_token_format":{"before":null,"after":"OPAQUE"},"additional_audiences":{"before":null,"after":[]},"access_grant_expires_in":{"before":null,"after":60},"access_token_expires_in":{"before":null,"after":900},"refresh_token_enabled":{"before":null,"after":false},"refresh_token_expires_in":{"before":null,"after":2592000},"open_id_connect.expiration_time_seconds":{"before":null,"after":3600},"open_id_connect.additional_post_logout_redirect_urls":{"before":null,"after":[]},"public_jwk":{"before":null,"after":[]},"require_jar":{"before":null,"after":false},"jar_algorithms":{"before":null,"after":["RS256","RS384","RS512","ES256","ES384","ES512"]},"jar_allow_missing_audience":{"before":null,"after":false},"jar_strict":{"before":null,"after":false},"jar_require_encryption":{"before":null,"after":false},"client_secret":{"secret":true}}}');
INSERT INTO public.events VALUES ('01a29699-185b-7795-9dcf-235c18b321ee', 'AUTHZ_REQUEST_GRANT_CREATED', 1797822945371, 'shop', 'd5750248-041f-40cf-97b5-c89a49a97058', '01a29699-1858-725a-980a-448a961b5c3e', '127.0.0.1', 'node', NULL, NULL, 'eyJhbGciOiJFUzI1NiIsImtpZCI6IjkwNTMzZDdjLTFhOGUtNDM0Yi1iMDcyLTc0MDg0ZjlmNGY3OSIsInR5cCI6Im9hdXRoLWF1dGh6LXJlcStqd3QifQ.eyJjbGllbnRfaWQiOiJzaG9wIiwicmVzcG9uc2VfdHlwZSI6ImNvZGUiLCJyZWRpcmVjdF91cmkiOiJodHRwczovL3Nob3AuZXhhbXBsZS9jYWxsYmFjayIsInNjb3BlIjoib3BlbmlkIiwiaXNzIjoic2hvcCIsImF1ZCI6Imh0dHA6Ly8xMjcuMC4wLjE6ODA4MC9vYXV0aCIsIm5iZiI6MTc5NzgyMjk0NSwiZXhwIjoxNzk3ODI0NzQ1LCJqdGkiOiIyOWYzYzcyMy0zNTc5LTQ5MTgtYjdiMi00Zjc4MjVjM2RjNTkiLCJjb2RlX2NoYWxsZW5nZSI6ImJMUllCUGFsSzFOc1U0X1REM0pySFJtZlZqZ29kdU5qaVhnZVNjUmJjcjgiLCJjb2RlX2NoYWxsZW5nZV9tZXRob2QiOiJTMjU2Iiwibm9uY2UiOiJ0aGUgbm9uY2UifQ.0P5vmIsvoJVHWzpCRo6LGUugVhLTTKaQXkqPVgaSUfUb6YB1VVxRhjKk4qFSw1O3UKL1YMDD0vTqxJakPzrqmQ', '{"username":"alice","scope":"openid","redirect_uri":"https://shop.example/callback","evidence":{"issuer":"http://127.0.0.1:8080/oauth","checked_at":1797822945367,"public_key":{"crv":"P-256","kty":"EC","x":"z7_pT01V3lia5LCdUoocdvud9SKBvc8_MmDuLbXUmbY","y":"rArhWzDIZLQbrsGau_zEQKpAI8jx8CgEB-DEzTd7n3A","kid":"90533d7c-1a8e-434b-b072-74084f9f4f79"}}}');
INSERT INTO public.events VALUES ('01a29699-1773-77ea-9274-e0b233875854', 'ADMIN_CLIENT_CREATED', 1797822945139, 'bank', NULL, NULL, '127.0.0.1', 'node', 'tests (API client)', NULL, NULL, '{"name":"Test client","changes":{"name":{"before":null,"after":"Test client"},"client_id":{"before":null,"after":"bank"},"enabled":{"before":null,"after":true},"client_authentication_method":{"before":null,"after":"PRIVATE_KEY_JWT"},"grant_types":{"before":null,"after":["AUTHORIZATION_CODE"]},"redirect_url":{"before":null,"after":"https://client.example/callback"},"additional_redirect_urls":{"before":null,"after":[]},"default_scopes":{"before":null,"after":["openid"]},"additional_scopes":{"before":null,"after":["profile","email"]},"consent_disabled":{"before":null,"after":true},"access_token_format":{"before":null,"after":"OPAQUE"},"additional_audiences":{"before":null,"after":[]},"access_grant_expires_in":{"before":null,"after":60},"access_token_expires_in":{"before":null,"after":900},"refresh_token_enabled":{"before":null,"after":false},"refresh_token_expires_in":{"before":null,"after":2592000},"open_id_connect.expiration_time_seconds":{"before":null,"after":3600},"open_id_connect.additional_post_logout_redirect_urls":{"before":null,"after":[]},"jwks_uri":{"before":null,"after":"http://127.0.0.1:38359/jwks.json"},"public_jwk":{"before":null,"after":[]},"require_jar":{"before":null,"after":false},"jar_algorithms":{"before":null,"after":["RS256","RS384","RS512","ES256","ES384","ES512"]},"jar_allow_missing_audience":{"before":null,"after":false},"jar_strict":{"before":null,"after":false},"jar_require_encryption":{"before":null,"after":false}}}');
INSERT INTO public.events VALUES ('01a29699-17cb-76f1-9148-3cee547ff8cc', 'AUTHZ_REQUEST_ACCEPTED', 1797822945227, 'bank', NULL, '01a29699-17cb-76f1-9148-3cee547ff8cc', '127.0.0.1', 'node', NULL, NULL, 'eyJhbGciOiJFUzI1NiIsImtpZCI6IjRlNzgwNjNhLWVmZjktNDQ1ZS1hMzRkLTk4MjgyYzY3ZWJlYSIsInR5cCI6Im9hdXRoLWF1dGh6LXJlcStqd3QifQ.eyJjbGllbnRfaWQiOiJiYW5rIiwicmVzcG9uc2VfdHlwZSI6ImNvZGUiLCJyZWRpcmVjdF91cmkiOiJodHRwczovL2NsaWVudC5leGFtcGxlL2NhbGxiYWNrIiwic2NvcGUiOiJvcGVuaWQiLCJpc3MiOiJiYW5rIiwiYXVkIjoiaHR0cDovLzEyNy4wLjAuMTo4MDgwL29hdXRoIiwibmJmIjoxNzk3ODIyOTQ1LCJleHAiOjE3OTc4MjQ3NDUsImp0aSI6Ijg0Y2FmNDg0LTJiY2ItNDM2Mi04ZjJiLWJhNmM1YjA0ZDE1NyJ9.l_WR_k_ikiBeAI54MUFKICFsc1DcCJ8dTymTCXev0Yh0JGtx4kXJ0KYodVOak6LCMbZk1maLcZ2r-CVu2Uv6ng', '{"scope":"openid","redirect_uri":"https://client.example/callback","evidence":{"issuer":"http://127.0.0.1:8080/oauth","checked_at":1797822945156,"public_key":{"crv":"P-256","kty":"EC","x":"d5_6lGvKEdj-5UGnDrHTFS0ub-uTJ0Suwd0jvc1grhQ","y":"MF9C3DJlkW3vv46B3V9TBp8jgYVuf7TNEfLFs4fYx48","kid":"4e78063a-eff9-445e-a34d-98282c67ebea"}}}');
INSERT INTO public.events VALUES ('01a29699-17e1-7655-aa43-70df16fd1105', 'ADMIN_CLIENT_CREATED', 1797822945249, 'shop', NULL, NULL, '127.0.0.1', 'node', 'tests (API client)', NULL, NULL, '{"name":"Zoë''s \"shop\" \\ 🛒","changes":{"name":{"before":null,"after":"Zoë''s \"shop\" \\ 🛒"},"client_id":{"before":null,"after":"shop"},"enabled":{"before":null,"after":true},"client_authentication_method":{"before":null,"after":"CLIENT_SECRET_BASIC"},"grant_types":{"before":null,"after":["AUTHORIZATION_CODE","CLIENT_CREDENTIALS"]},"redirect_url":{"before":null,"after":"https://shop.example/callback"},"additional_redirect_urls":{"before":null,"after":["http://127.0.0.1/callback"]},"default_scopes":{"before":null,"after":["openid"]},"additional_scopes":{"before":null,"after":["profile","orders"]},"consent_disabled":{"before":null,"after":false},"access_token_format":{"before":null,"after":"JWT"},"additional_audiences":{"before":null,"after":["https://api.example"]},"access_grant_expires_in":{"before":null,"after":600},"access_token_expires_in":{"before":null,"after":1200},"refresh_token_enabled":{"before":null,"after":true},"refresh_token_expires_in":{"before":null,"after":86400},"open_id_connect.expiration_time_seconds":{"before":null,"after":1800},"open_id_connect.post_logout_redirect_url":{"before":null,"after":"https://shop.example/bye"},"open_id_connect.additional_post_logout_redirect_urls":{"before":null,"after":["https://shop.example/later"]},"public_jwk":{"before":null,"after":["EC P-256 ib4hJ1TZky-cs50n1D8244HIboQZ-0gXNXURGq83G1I (kid 90533d7c-1a8e-434b-b072-74084f9f4f79)"]},"require_jar":{"before":null,"after":true},"jar_algorithms":{"before":null,"after":["ES256","RS512"]},"jar_allow_missing_audience":{"before":null,"after":true},"jar_strict":{"before":null,"after":true},"jar_require_encryption":{"before":null,"after":false},"client_secret":{"secret":true}}}');
INSERT INTO public.events VALUES ('01a29699-17f7-72ce-a629-4cfab174ebf6', 'AUTHZ_REQUEST_ACCEPTED', 1797822945271, 'shop', NULL, '01a29699-17f7-72ce-a629-4cfab174ebf6', '127.0.0.1', 'node', NULL, NULL, 'eyJhbGciOiJFUzI1NiIsImtpZCI6IjkwNTMzZDdjLTFhOGUtNDM0Yi1iMDcyLTc0MDg0ZjlmNGY3OSIsInR5cCI6Im9hdXRoLWF1dGh6LXJlcStqd3QifQ.eyJjbGllbnRfaWQiOiJzaG9wIiwicmVzcG9uc2VfdHlwZSI6ImNvZGUiLCJyZWRpcmVjdF91cmkiOiJodHRwczovL3Nob3AuZXhhbXBsZS9jYWxsYmFjayIsInNjb3BlIjoib3BlbmlkIiwiaXNzIjoic2hvcCIsImF1ZCI6Imh0dHA6Ly8xMjcuMC4wLjE6ODA4MC9vYXV0aCIsIm5iZiI6MTc5NzgyMjk0NSwiZXhwIjoxNzk3ODI0NzQ1LCJqdGkiOiI4MzEyNThhNC0wMTZmLTQ5MTQtOWQ2OC04ZDc0NWQzNTI2NjcifQ.S9LBDQcdahHuXB_GCfDokEdSUqHjCFXvYmUxVfw7FgO56iV2uJulDCuIhz7b_jsfvsq9YcYN5gCF_TLk5CbplA', '{"scope":"openid","redirect_uri":"https://shop.example/callback","evidence":{"issuer":"http://127.0.0.1:8080/oauth","checked_at":1797822945268,"public_key":{"crv":"P-256","kty":"EC","x":"z7_pT01V3lia5LCdUoocdvud9SKBvc8_MmDuLbXUmbY","y":"rArhWzDIZLQbrsGau_zEQKpAI8jx8CgEB-DEzTd7n3A","kid":"90533d7c-1a8e-434b-b072-74084f9f4f79"}}}');
INSERT INTO public.events VALUES ('01a29699-1832-76f7-91fb-11379328f7c2', 'USER_SIGNED_IN', 1797822945330, 'shop', 'd5750248-041f-40cf-97b5-c89a49a97058', '01a29699-17f7-72ce-a629-4cfab174ebf6', '127.0.0.1', 'node', NULL, NULL, NULL, '{"username":"alice"}');
INSERT INTO public.events VALUES ('01a29699-183d-732e-af72-91db47257370', 'AUTHZ_REQUEST_GRANT_CREATED', 1797822945341, 'shop', 'd5750248-041f-40cf-97b5-c89a49a97058', '01a29699-17f7-72ce-a629-4cfab174ebf6', '127.0.0.1', 'node', NULL, NULL, 'eyJhbGciOiJFUzI1NiIsImtpZCI6IjkwNTMzZDdjLTFhOGUtNDM0Yi1iMDcyLTc0MDg0ZjlmNGY3OSIsInR5cCI6Im9hdXRoLWF1dGh6LXJlcStqd3QifQ.eyJjbGllbnRfaWQiOiJzaG9wIiwicmVzcG9uc2VfdHlwZSI6ImNvZGUiLCJyZWRpcmVjdF91cmkiOiJodHRwczovL3Nob3AuZXhhbXBsZS9jYWxsYmFjayIsInNjb3BlIjoib3BlbmlkIiwiaXNzIjoic2hvcCIsImF1ZCI6Imh0dHA6Ly8xMjcuMC4wLjE6ODA4MC9vYXV0aCIsIm5iZiI6MTc5NzgyMjk0NSwiZXhwIjoxNzk3ODI0NzQ1LCJqdGkiOiI4MzEyNThhNC0wMTZmLTQ5MTQtOWQ2OC04ZDc0NWQzNTI2NjcifQ.S9LBDQcdahHuXB_GCfDokEdSUqHjCFXvYmUxVfw7FgO56iV2uJulDCuIhz7b_jsfvsq9YcYN5gCF_TLk5CbplA', '{"username":"alice","scope":"openid","redirect_uri":"https://shop.example/callback","evidence":{"issuer":"http://127.0.0.1:8080/oauth","checked_at":1797822945268,"public_key":{"crv":"P-256","kty":"EC","x":"z7_pT01V3lia5LCdUoocdvud9SKBvc8_MmDuLbXUmbY","y":"rArhWzDIZLQbrsGau_zEQKpAI8jx8CgEB-DEzTd7n3A","kid":"90533d7c-1a8e-434b-b072-74084f9f4f79"}}}');
INSERT INTO public.events VALUES ('01a29699-1846-71e2-903c-ffd5987265e8', 'TOKEN_ISSUED', 1797822945350, 'shop', 'd5750248-041f-40cf-97b5-c89a49a97058', '01a29699-17f7-72ce-a629-4cfab174ebf6', '127.0.0.1', 'node', NULL, NULL, NULL, '{"grant_type":"authorization_code","scope":"openid"}');
INSERT INTO public.events VALUES ('01a29699-1853-7234-bb5d-ba2df77f451b', 'TOKEN_ISSUED', 1797822945363, 'shop', 'd5750248-041f-40cf-97b5-c89a49a97058', '01a29699-17f7-72ce-a629-4cfab174ebf6', '127.0.0.1', 'node', NULL, NULL, NULL, '{"grant_type":"refresh_token","scope":"openid"}');
INSERT INTO public.events VALUES ('01a29699-1858-725a-980a-448a961b5c3e', 'AUTHZ_REQUEST_ACCEPTED', 1797822945368, 'shop', NULL, '01a29699-1858-725a-980a-448a961b5c3e', '127.0.0.1', 'node', NULL, NULL, 'eyJhbGciOiJFUzI1NiIsImtpZCI6IjkwNTMzZDdjLTFhOGUtNDM0Yi1iMDcyLTc0MDg0ZjlmNGY3OSIsInR5cCI6Im9hdXRoLWF1dGh6LXJlcStqd3QifQ.eyJjbGllbnRfaWQiOiJzaG9wIiwicmVzcG9uc2VfdHlwZSI6ImNvZGUiLCJyZWRpcmVjdF91cmkiOiJodHRwczovL3Nob3AuZXhhbXBsZS9jYWxsYmFjayIsInNjb3BlIjoib3BlbmlkIiwiaXNzIjoic2hvcCIsImF1ZCI6Imh0dHA6Ly8xMjcuMC4wLjE6ODA4MC9vYXV0aCIsIm5iZiI6MTc5NzgyMjk0NSwiZXhwIjoxNzk3ODI0NzQ1LCJqdGkiOiIyOWYzYzcyMy0zNTc5LTQ5MTgtYjdiMi00Zjc4MjVjM2RjNTkiLCJjb2RlX2NoYWxsZW5nZSI6ImJMUllCUGFsSzFOc1U0X1REM0pySFJtZlZqZ29kdU5qaVhnZVNjUmJjcjgiLCJjb2RlX2NoYWxsZW5nZV9tZXRob2QiOiJTMjU2Iiwibm9uY2UiOiJ0aGUgbm9uY2UifQ.0P5vmIsvoJVHWzpCRo6LGUugVhLTTKaQXkqPVgaSUfUb6YB1VVxRhjKk4qFSw1O3UKL1YMDD0vTqxJakPzrqmQ', '{"scope":"openid","redirect_uri":"https://shop.example/callback","evidence":{"issuer":"http://127.0.0.1:8080/oauth","checked_at":1797822945367,"public_key":{"crv":"P-256","kty":"EC","x":"z7_pT01V3lia5LCdUoocdvud9SKBvc8_MmDuLbXUmbY","y":"rArhWzDIZLQbrsGau_zEQKpAI8jx8CgEB-DEzTd7n3A","kid":"90533d7c-1a8e-434b-b072-74084f9f4f79"}}}');
INSERT INTO public.events VALUES ('01a29699-1863-767f-886a-68a8d40d51e4', 'AUTHZ_REQUEST_INVALID', 1797822945379, 'shop', NULL, '01a29699-1863-767f-886a-68a8d40d51e4', '127.0.0.1', 'node', NULL, 'expired', 'eyJhbGciOiJFUzI1NiIsImtpZCI6IjkwNTMzZDdjLTFhOGUtNDM0Yi1iMDcyLTc0MDg0ZjlmNGY3OSIsInR5cCI6Im9hdXRoLWF1dGh6LXJlcStqd3QifQ.eyJjbGllbnRfaWQiOiJzaG9wIiwicmVzcG9uc2VfdHlwZSI6ImNvZGUiLCJyZWRpcmVjdF91cmkiOiJodHRwczovL3Nob3AuZXhhbXBsZS9jYWxsYmFjayIsInNjb3BlIjoib3BlbmlkIiwiaXNzIjoic2hvcCIsImF1ZCI6Imh0dHA6Ly8xMjcuMC4wLjE6ODA4MC9vYXV0aCIsIm5iZiI6MTc5NzgyMjk0NSwiZXhwIjoxLCJqdGkiOiIyMjhlYTViZS0xZmUyLTQyMGYtODQ1Zi01M2IyOTM5NzI3NGEifQ.n8VR7d6YfybjUJIolhIpmCcqeRH4hEvw2jkKQeA1NTqY7up9GTxSCttpkYvZvqfpqXbDZh8xAiG4fsvO-HqWyA', '{"error":"invalid_request_object","check":"expiry","description":"The request object expired at 1970-01-01 00:00:01 UTC (56 years ago); exp must be in the future","advice":"Sign a new object for each authorization request","parameters":{}}');
INSERT INTO public.events VALUES ('01a29699-186b-749d-a2b8-7cf9d9e6d179', 'AUTHZ_REQUEST_ACCEPTED', 1797822945387, 'shop', NULL, '01a29699-186b-749d-a2b8-7cf9d9e6d179', '127.0.0.1', 'node', NULL, NULL, 'eyJhbGciOiJFUzI1NiIsImtpZCI6IjkwNTMzZDdjLTFhOGUtNDM0Yi1iMDcyLTc0MDg0ZjlmNGY3OSIsInR5cCI6Im9hdXRoLWF1dGh6LXJlcStqd3QifQ.eyJjbGllbnRfaWQiOiJzaG9wIiwicmVzcG9uc2VfdHlwZSI6ImNvZGUiLCJyZWRpcmVjdF91cmkiOiJodHRwczovL3Nob3AuZXhhbXBsZS9jYWxsYmFjayIsInNjb3BlIjoib3BlbmlkIiwiaXNzIjoic2hvcCIsImF1ZCI6Imh0dHA6Ly8xMjcuMC4wLjE6ODA4MC9vYXV0aCIsIm5iZiI6MTc5NzgyMjk0NSwiZXhwIjoxNzk3ODI0NzQ1LCJqdGkiOiJhYmFhNmJiOC0xODQzLTQwNGQtOWIyMi00ZWZmZmRhZWU2NTkifQ.vcwzAvg1IlB9p_ANilXX0PiDE4aWFORgOYNuQ8RXOaKIWlafA1sCGuHbBPwHBSQIdGIZosrLaWmnRGykgW4WJg', '{"scope":"openid","redirect_uri":"https://shop.example/callback","evidence":{"issuer":"http://127.0.0.1:8080/oauth","checked_at":1797822945385,"public_key":{"crv":"P-256","kty":"EC","x":"z7_pT01V3lia5LCdUoocdvud9SKBvc8_MmDuLbXUmbY","y":"rArhWzDIZLQbrsGau_zEQKpAI8jx8CgEB-DEzTd7n3A","kid":"90533d7c-1a8e-434b-b072-74084f9f4f79"}}}');
INSERT INTO public.events VALUES ('01a29699-189f-74b3-9cf4-14ff0252296c', 'USER_SIGN_IN_FAILED', 1797822945439, 'shop', NULL, '01a29699-186b-749d-a2b8-7cf9d9e6d179', '127.0.0.1', 'node', NULL, NULL, NULL, '{"username":null}');
INSERT INTO public.events VALUES ('01a29699-18a5-745a-a545-e33ccce99641', 'JWT_KEYS_ROTATED', 1797822945445, NULL, NULL, NULL, '127.0.0.1', 'node', 'tests (API client)', NULL, NULL, '{"purpose":"signing","current":["JE_oaw9aw4c1e1E3d6ZIWq7ISmfVbmHYv40EY5xjzMs"],"previous":["aCuEHQvq6OqBWlS5JRLT5YL4zqxksJzfmndhsfmaYBI"]}');
INSERT INTO public.events VALUES ('01a29699-18f6-75b1-a2e8-72852cc7367b', 'JWT_KEYS_ROTATED', 1797822945526, NULL, NULL, NULL, '127.0.0.1', 'node', 'tests (API client)', NULL, NULL, '{"purpose":"encryption","current":["ZfHIsJCcIxi509hx4jW67UQJyPWpdDjtDDDTyDepti0","pmIFmlDQ1Iu2Sd1A2xafS1zuR4SOM0pSVtLxEXDnR8A"],"previous":["JBxVaPEMPMYRhSiIGjz7L1vUbvGU3OS3JNDXWZD9hVI","NUTeTuOLjQhxQ-YnJTuWmG3orDhO8gXVqwRMrPEi7Y0"]}');
INSERT INTO public.grants VALUES ('01a29699-183d-732e-af72-91db47257370', 'shop', 'd5750248-041f-40cf-97b5-c89a49a97058', 'openid', '01a29699-17f7-72ce-a629-4cfab174ebf6', 1797822945327, 'e7b78aa9d5a0df9f518b795bff31f322ddb400b87ff13978860de88b23eebb17', '{"redirect_uri":"https://shop.example/callback","code_challenge":null,"nonce":null}', true, 1797909345348);
INSERT INTO public.grants VALUES ('01a29699-185b-7795-9dcf-235c18b321ee', 'shop', 'd5750248-041f-40cf-97b5-c89a49a97058', 'openid', '01a29699-1858-725a-980a-448a961b5c3e', 1797822945327, '7416a0065900fa4b90222d6b72ff543c55ad18eb852b69232e84b5ff9820457a', '{"redirect_uri":"https://shop.example/callback","code_challenge":"bLRYBPalK1NsU4_TD3JrHRmfVjgoduNjiXgeScRbcr8","nonce":"the nonce"}', false, 1797823545371);
INSERT INTO public.jwks_fetches VALUES ('bank', 'http://127.0.0.1:38359/jwks.json', 1797822945226, NULL, '{"keys":[{"crv":"P-256","kty":"EC","x":"d5_6lGvKEdj-5UGnDrHTFS0ub-uTJ0Suwd0jvc1grhQ","y":"MF9C3DJlkW3vv46B3V9TBp8jgYVuf7TNEfLFs4fYx48","kid":"4e78063a-eff9-445e-a34d-98282c67ebea"}]}', '[{"kid":"skipped","reason":"The JWK''s \"kty\" is \"unknown\"; it must be exactly \"RSA\" or \"EC\""}]');
INSERT INTO public.key_uses VALUES ('bank', 'OElV1fYMg0Imcb-AmMSwTxd4JvwXj1pBepZ0MkjPV-E', 1797822945227);
INSERT INTO public.key_uses VALUES ('shop', 'ib4hJ1TZky-cs50n1D8244HIboQZ-0gXNXURGq83G1I', 1797822945387);
INSERT INTO public.scopes VALUES ('email', '{"en":"See your email address","nl":"Uw e-mailadres zien"}');
INSERT INTO public.scopes VALUES ('openid', '{"en":"Know who you are","nl":"Weten wie u bent"}');
INSERT INTO public.scopes VALUES ('orders', '{"en":"Your orders","nl":"Bestellingen 📦"}');
INSERT INTO public.scopes VALUES ('profile', '{"en":"See your name","nl":"Uw naam zien"}');
INSERT INTO public.seaql_migrations VALUES ('m0001_initial', 1797822946);
INSERT INTO public.server_keys VALUES ('JBxVaPEMPMYRhSiIGjz7L1vUbvGU3OS3JNDXWZD9hVI', 'encryption', 'previous', 'gfO2lxuDrLaWrc6ZJOrb511A8R-RLqMYPVvNR2lpiXlzBAdOCTUx7KC6UpfeIXY4MW_mxbYKO2owGA1ENhcgUiA-62RAluJEhyv2ilqj5w81muC5WTM5VrK1JFD72gSAY8BJbWGudWCa5DdiH1dSGJOKJVTZ4CclBX13GiMjim_d1g0AJRIxer1vAwRnXxT_V-WujzBfP6joEjkhREB2moRq6d4mzg', 1797822944993, 1797822945525);
INSERT INTO public.server_keys VALUES ('JE_oaw9aw4c1e1E3d6ZIWq7ISmfVbmHYv40EY5xjzMs', 'signing', 'current', '7o5nit8kTeCKnMNr6FJIewwZPZGIGoSp5AkWZF4bMkpjnDIJRWCpAyAxZON3m3M2CbA4Gdgul5XqxIk1XuvZmZecjxrmfeLseNjUmgVVnUHIEDHIPcs2o0t9LwDOYWPQZjKkkA9HEca_eybyhUSJqSQJbBq44BN54taqWlFQ4U_T7RfeR-82PQ9q54TLr3vnH5SaX_B1E6xQ-NdzvMyiMkBsneKlrw', 1797822945001, NULL);
INSERT INTO public.server_keys VALUES ('LgHPToEUhm8tZvJgGL2yQqflw4jQ19XkEOa8Jk_oGWw', 'signing', 'previous', 'FO_gCjThvQnMUYaXl2vUHaMzS4EXAyA1hj0v8x3i4YGnedvfNzj903pUcX7x0qmtNB0KXXxMuaGdL5j5vXwCVwGVlu8gEkWAvlGvxcgHOz5aGU6tHnoBf8FIk5ADx4l9TRO6nXJJ6b7lZ16O4w74Uu7FlaqORpbyKsK4YzWp9NQnnQKMy2iHVx4ciTf9apacNqG9n_YZKywzeBffx_EzxWwo1bzqoPl6LSWBGPYh5Dr1xwbrxPrnrLc2GGV6K6c7nwUn3F7dPtMRS36JL8cc7y_ciS_7a7I4yV6o_WytClxzYPFNrDcAqRp4g0yqt_4q06dWaOhi6OGeZBFT7eb9APuiqC5dgFl5ZaJVyQ_AeZCCGInITrFtin_Or8Zdlnyaz-9y5Xj7CQsLPNfeHplnNodq_2e1etQ7cSuFI5RqIHzQF7SPgEaUZ-1wfFi9HBevqx4f4apLMkz5l7cIeXZ6Gf7VV5QgFC-MCmibDhQ7c5kXbxXbshhE1Sch9TzIzE9pS-TzbQJKEO8XUVf4RR1E2uQZvudywHPKrYCONgIhHoiDkGFZ6ECkBQbdyLU-OeX1-0z3yNPPAALDZ3ylbeMxvIsk_X2I_nxNDIRxVmufI3ayu0aq4RjD_F3kDRwhbD8EmJp1W3IWZ6HjaXJ31bdTbJpI_gdkYnTnZ1i3miUo4MApMVOIVRYQ4A3WcqPRX5BqDhQtBEZZtVsGwvQ1J8FHK34Q-oK5bohbfPBbxyDDHPckz0JQtiYVXFBmy6zMZPAjtX4HAy2iJSfbTFdIBITeQzbsul8fcU2zKbyaLwAV7VPfWPN-Y98IvMsgLgOgvupxr0mEQNjFQnbzgtxjrlqhmRiRRVIs8HR-Sll_M8VQ8fhA-7byni4gf6AN-6dKyob6UeEQk7LEBH3wxhNdDgqpVTJMavjPE396BBPLBBHK4n6G8NF9vLgjWT5hUWoWY19Ej4JPLAesdbbVHu14cDmm5wa2Ui5HYklJKJ5PekfGuH7AcnBWayXay0cGw1dNz2mbyZQfPXYSfHngrGNqTWEFIToKo86OD0IGG7WI-sOyaQDbNQ3d4Cua1NfrpS-KVKLSO04S3U83FkU9zJD_2WmG7aqXONE_70wNdYo3LPQWwQofG_1mmPQ1-FMjMv5dwGaAWn_BMPgJosyHYXszSa_77MOuI7zc-A75PQCqDqk6EkkstPQsq4-bXBlAr2Bw_G3ZEK0_dbXw62iXoF_nQXqLLhH5bVRSpYn78Qb7ue2BsEX7sFaHitXdnLVPT8_M2FPGdYUdA9EXuNpL1GcC0ABF7skJDOAOohXf8bibtArghT3ip0vluv7M1KRiWmL7iabgfMXJSpu6fqGWyzj_fFCXjJihZ7j00E0KMCdoQDvs_J-IHjeUaub-tD1IK93GAFhT4LRPF0MPSjQoRGKT4DAF9YN1fP-mP7QSpoYYnvVWBkUX540_KX7GhHHRqvowMDOCVQtncTg_8T0gCLngP-bGZMMi7cMD8SNIMgTwr6lXUdg2tyUmax9s4DVNBYQ5v9PafFnSaEHo0sx7LGUKfZutwGp2LiLkKSynsoJ50pDbU2MLcnFVzgSZOpS_3lJyr4Cq6yoTBhz_XMxOawsMNn0OAxR45OCHEBQUlEfyTt7fjZKLxwpt_ilrQDlVZDSh', 1797822944251, 1797822945002);
INSERT INTO public.server_keys VALUES ('NUTeTuOLjQhxQ-YnJTuWmG3orDhO8gXVqwRMrPEi7Y0', 'encryption', 'previous', 'PleWKMWieWmOW3GAP6tdDFzm5VOniFJ3eSuarLjYrbL-GuasIjNNoSX5kJjfzMKQYVOYuYUPCetsyWohRHIyuNXjfbFFk3AeYdjDPpg_1-3m9g7UQ57z3xKFJoOtIbq5hlL49MoH0b_vc4nY88dErQfggSuJcKIVsboTyC6fW7faU-An6preumSfXOXbI5tcUgjpOXfBbN8I8IznO7u_27w2JHOgtiwfG1JL9FCsfckpBGKNt4WZ0pLqA8E4HEkwnokYBNgQBgu9P03Sn4PY5wEQaV5gv7xPie8bzrEPcoHSQDhowVIuyBTLjMH2rzJVQSCQbS6rqZgzN5XQElkLiTLIIxo8W68gSIO5AxDgzqQ-ZvWc-SfGOaYPVWU2GVUqLSY9Gi7Pg8JL7W5naZpgOwbzAuzM_TdQgm4iYzXZslFGiZwYR4O21cjZOZNImSjP1Ix7Id8QFGMOTCokchvkGOoVf_wGMCHx7xg_vxRzBUmxKTkq-l7S7x2IEnRf7D19a323wk-K3WhW4O299C1hfjhkK4Yfzwwu4Iiohyd3j29TfrT5rThQ-wBJSws037971YTioeZUv0Jiu1qPDLkc2a0iwgfuAxqHANTe50TdtyUTltYwKVG0TVRNE63WE4s4KjhxZQFdM5jdiJBVrKNuvMj1XpFtgAxoWbEVRYKo3WafDFhON4U1SltjQbs0T_yI2WVeDMNZbfcrgWSIo-T90SeHl6uClpvMKzkHq-f1jhSGb8Z7ufPXe2h98Bf_A9S_k-47k86hyP8Wf_mtXTDpj2a1Kp06_9m2nI17se1kXBTm__85c0AHVoNoJbFH8PNM-Ks9WNho16I-yVReTyAirYgbDEt3Jg14HaDy9qdcpQ98tC-jHYd-uYrbeDU8-wgr7B_Oajq_janmBZRhZ4Z4VswsP6oklbUA4AeUT9m-YrVzNiojcjlgAVCxgp9U5YKSRJyaAQMADI1OFaMdC-HvtnmESr1gEbhyhiQbWXDpJwtNjsAU9Poy0GcDI8QZB1FXEgJGg-MdIxOB5vK-ghZD_rMBCfJ4xnc_aI6x1TTiIi3aSvBxQ_FuJ-5B4QfZ1tl5Izi1BN-eRbB5YYMi_W-K-yObD0aEdpGu3UQenGSW2iLRqWcRSMeDsM3C3rFOXqzPz61ofJR-FOguhrPWUSDuyW9Mpshp0JCmDw-Ez8y3sXUFhAejBSp_s2ewGRLYTaRsKmBZFlgGTKwYrKiKSokry0k1P99IFsF7k8bWxI5GUUR8XGWf0c-dCOArkHzbWJ8Mgt6EZVDwSRG1-V2TRLsnkOLekulJLMHeBhwZQ_LZM2OUE9QmPKaRsc7f8UN2Lp-OYe30cDLjyoEoEjjVuprKXV7DQFMvxJOgKBw8uP30-cfJfhFWEPIAyWGTr3JTO4NcLGUtCmON6zTCJkgi4JQ-h7RnYxr-hBKus931BQ8NdwyX2KcPecGrqmtZi7oamF5xnr51aVyfKw-cdCqvx_aDPsnCRH9go9R6wZw48kJ5IWQV9LESE2U6DTd8-Rb05npyhIS1rDXjkQhW8WxRJULXzFz6Dm0fygAlKnh-eVXGDZhSN089UUkLF0dCMwSOTVypytLTm8ytudHeM9KmzfK4VYXMRN67TkdvZ7oIt4jfdH7nYssKK1y6g2cJTsIE', 1797822944992, 1797822945525);
INSERT INTO public.server_keys VALUES ('ZfHIsJCcIxi509hx4jW67UQJyPWpdDjtDDDTyDepti0', 'encryption', 'current', '8ucLuBDIJX2PP_6G5sErs9Sy966dm7EPau-sfg7s_24iiiMj6uSO9msAKQIVwcnYJEuVKAfuUM_eJdFgLnp0juwAOg5Q0uXPyrwPK7CuaJwRS9HRauZCpT8gieuzEndYLEvNz-iSNhnYPebiw2kYi7_A3m9yzGPWOzDBq7RkGJucSHyAznqOl1S2kwt2XGwi4N9pzq7JEBUcsYaizQVucqi2jnpUCZpV5H9wG5LYI2zENv7HtZ3vCyyeuXY1fjHkgtlXuDaT1NKjhGPMK-Aq-rAkoE9Ec5AjovtukwJ5ppFkgzpmrCN5Mj4lGqjXWTpY0egsNX67ebuFSba4s9eUtgmKXgGvcoWjA7dF_R73OVCGCc17h7zm5KTqzNgLUAz70l8aTFTs_k8iGY6fmsBVypbNm3aVDud_W-twHODYudO5I5sAGklWRQE5v1lwfy3PmPTyH97-v5tnROzbPAksYQxDoqObxjz3C_rzptxAYuVXFGVt7IYrd9sdMHSVy3c2ti8yCKM2Lhkv5Q1iXkWP_0Amy2CmbUUyjbgzY5cmi39BhgUCE4s3ZjPJIIqxD2GuWvnFTCC--9Bw6uJXtm56BQVf67uGS67HeuGRaDOV9I4olJpB2zMWsPpzBTI4PRGXiZ-perYMKhnkfneqK9b0o2KSNRKsNz2UXno6BP5PCV9LaFoXzQsWUMXbD5gXvO2O2Q04UeCO7RogDI7BJYCyDMOL_9gKrLyYniCudNUYAZFSM_ZzHY4JaME-TwS5th3J83xwiKjrqHOE9hu6QGmihmyq3bijExlpuep_M3qLu7LczAiXfH-jpUfvuLMAuuqamdW1MEHuEGPQuH76kWqx5c2b2QMjv22aroWcgwz3nqoQzb1u11t4szz3BhwT4giyX3faS_cpTM7MyC8ZtxKCtznU86P2HXeoXh1lzUSlVC-ZNII3QTrxUJGy24xbv37Ra-YbXEECVOZVQeZm4LqQ_edWb1bC7okGcKImAay7dnM60SN7TYXT3p1NLQvCrykujQoNPtW0Ui39C3_xf2y7jV8x--DLaPgBlJI4XsET0KicKWrtuKRS4sBjmSxU8lpYe7bmUNnSD1guC1l3w9sSiI-RY4d1etEEpN_D63UaDv3Wz4t16MKPIiY7b6RdZS0SgdScPpzfAqLqzxzTatnVCViQFjfW1ZBFuZU0Je2-cL3JegYbApBS6y3RaLn_mdOMeGnq0MjsZoxk99OQi2HU4R3QJG5wUhVSGyzDmaykabdGwwcbDwC-0oOxVKNcPma5IlIp3q6XXv_sdH8QjGDIE2LAYxkXjjTg3Lqx4_UH6-WIH3lUnqasEkloybSnMziCBKqp-2X4ojb3nU-Lc0Ha9Tc9yp4_g24Pkjv3z2VK8FBU5DTlXpUDoPE6LnnUZPGRqxd6eJOZw9UXjtIby2VxQfI6tY8gYBv3po7_6y0X6gmX1fTsmWlk2OmTud_w7cVAJe5AHcFO2SaT7ZP4IywEj0lsn_Vt3nUlRR0Jp6uXgqZUR-xtxsQ-Wsqz9cftM1r8Ysw8JFrHGtAQsPYt7tQ6QL0CG7C-VyZoqoq3D8UvXGg4yAEzpF5A8Kj8UAJwODVYFVRaNtrC35h2-1bYL20x0K8IL7JxsfCe869fDBW0UulsiqfCdo64T-Lx8fVg', 1797822945523, NULL);
INSERT INTO public.server_keys VALUES ('aCuEHQvq6OqBWlS5JRLT5YL4zqxksJzfmndhsfmaYBI', 'signing', 'previous', 'PeDmMovcF__XjqhEm5-Dat4XrOv78fgQiOGwZlRBRNjQnRkh_aEKtb3zUiZuBIw5oz3PptEFo2MZaC-FowaxcFRPi3Ls2Myt7Tceyqpk2UFpu_wRCkEG1tsxPnxlhyw8g9Ojv2zRHUzv-I16bXKx9Tg93IyQDxpv29UIIdLpx_5l1JTSHEAnIqdnJmET10jTa-oCg4dpp7hmxWB7KvNrSIgCHZyeKQ', 1797822945001, 1797822945444);
INSERT INTO public.server_keys VALUES ('j0CbsLGrXVHeTDiwVbqdTgQvzgu668wKLb2hmVPrLeI', 'signing', 'next', 'b7oADqQ1p9BdohlGto6VuFoaUpVCEC3YbAukt1TxlWGTdOe25WVpPXX1WtX6EJMaYdyx-yL2ja_YZFZUX_Tw-p30FG36Iza7WPRY_mXPy_Uy1bNDZhp-j6NSlQmljk_22e8rUPxb5mRrU2lzu_5UvyHEUqoyOSwMS9ntNa4MyYY9IHBb8YNr64W1jHSf9c24LQqa-iXg3NPNSGSXOR6zZk7rSPPDlQ', 1797822945444, NULL);
INSERT INTO public.server_keys VALUES ('pmIFmlDQ1Iu2Sd1A2xafS1zuR4SOM0pSVtLxEXDnR8A', 'encryption', 'current', 'dStbL9xFGPHMPntGvl0ZhFr-aMnJn9WaEgnmFQVLJ6ZPaDmtDoHmLOPxpZj4RSDrqxft2Bzpa8MbbCqnL7NyXb9VnDNsslDkUu_naqmM8_s4uYYEZEobMfPzVpOaNn5gQpGhunU4xcJNJUyvPmE_Yst2PoM1ED976Qqp4VPpJGlu4SWp0oJlHHWFZwSo-gPbw31UlqQI4nhLQ49lmhwq8INODTvuIw', 1797822945524, NULL);
INSERT INTO public.settings VALUES (1, 15, '84R1xnpzlz7NTdFufEEGUENiEKBNHn6zEJa4TpNN8Bc', 'ES256', true, false);
INSERT INTO public.sign_in_failures VALUES ('7903fff0923d5e37498e13c87a362636156eeda73b60e1c8fd8bd06b5ba67203[127.0.0.1]', 1, 1797823845437);
INSERT INTO public.sign_in_failures VALUES ('user[127.0.0.1]', 1, 1797823845437);
INSERT INTO public.spent_ids VALUES ('c79ce107aa44ef8d7f4ef45e3b40e9284a91eaf479e8b19e07f6ace9e1dd5e28', 1797826844999);
INSERT INTO public.spent_ids VALUES ('e8bba15775c3981d4e97a5eff12f655d1af9f0dc0de45b4cf4885903455075f0', 1797826845000);
INSERT INTO public.tokens VALUES ('0f05c2423bbcbe31b29116d67fd7f841bfd4ddb35dec34fe4e7d53c3fc63612b', '01a29699-183d-732e-af72-91db47257370', 'refresh_token', 'openid', true, 1797822945348, 1797909345348);
INSERT INTO public.tokens VALUES ('3669bd755177bd8204aeecdeece2ca3d66b42ffabf66cb1964d5eee24275a334', '01a29699-183d-732e-af72-91db47257370', 'access_token', 'openid', false, 1797822945360, 1797824145360);
INSERT INTO public.tokens VALUES ('8d89c6ad03d9ec5ee6c4fe9a6c4d209415612f88a23004112f3cd2e0a0d09548', '01a29699-183d-732e-af72-91db47257370', 'access_token', 'openid', false, 1797822945348, 1797824145348);
INSERT INTO public.tokens VALUES ('e34a8e3437bcc74a62ad49dd3ccb9355e42871193bf0d35303f2e0ab318155d7', '01a29699-183d-732e-af72-91db47257370', 'refresh_token', 'openid', false, 1797822945360, 1797909345348);
INSERT INTO public.user_sessions VALUES ('f82db56abde14933ee60f680d213e325e1d1e7dea1b77f7f52c6090c383c9274', 'd5750248-041f-40cf-97b5-c89a49a97058', 1797822945327, 1797866145327);
INSERT INTO public.users VALUES ('d5750248-041f-40cf-97b5-c89a49a97058', 'alice', 'alice', '$argon2id$v=19$m=19456,t=2,p=1$lXBNHq8bvk/Lz7sLcMX9FQ$hvrkWC7iuUlG8wRdVxQNNInTnv5scVsuXfRb+PIdtuY', 1797822944557, 'alice@example.com', true);
INSERT INTO public.users VALUES ('f150f3fa-245c-42ac-9dd5-3a4870d220c7', 'Zoë', 'zoë', '$argon2id$v=19$m=19456,t=2,p=1$sYZ0sru0g8k30rXGiYAoxA$YIh4rmBb7xcWB6tn9RJ5+4x4aGnniLUcMGLtndM7iVM', 1797822944661, 'Zoë@example.com', true);
ALTER TABLE ONLY public.administrators
    ADD CONSTRAINT administrators_folded_name_key UNIQUE (folded_name);
ALTER TABLE ONLY public.administrators
    ADD CONSTRAINT administrators_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.api_clients
    ADD CONSTRAINT api_clients_pkey PRIMARY KEY (client_id);
ALTER TABLE ONLY public.client_scopes
    ADD CONSTRAINT client_scopes_pkey PRIMARY KEY (client_id, scope_id);
ALTER TABLE ONLY public.client_traffic
    ADD CONSTRAINT client_traffic_pkey PRIMARY KEY (client_id, day);
ALTER TABLE ONLY public.clients
    ADD CONSTRAINT clients_pkey PRIMARY KEY (client_id);
ALTER TABLE ONLY public.consents
    ADD CONSTRAINT consents_pkey PRIMARY KEY (user_id, client_id);
ALTER TABLE ONLY public.console_sessions
    ADD CONSTRAINT console_sessions_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.event_totals
    ADD CONSTRAINT event_totals_pkey PRIMARY KEY (event_type, shard);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.jwks_fetches
    ADD CONSTRAINT jwks_fetches_pkey PRIMARY KEY (client_id);
ALTER TABLE ONLY public.key_uses
    ADD CONSTRAINT key_uses_pkey PRIMARY KEY (client_id, thumbprint);
ALTER TABLE ONLY public.scopes
    ADD CONSTRAINT scopes_pkey PRIMARY KEY (scope_id);
ALTER TABLE ONLY public.seaql_migrations
    ADD CONSTRAINT seaql_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.server_keys
    ADD CONSTRAINT server_keys_pkey PRIMARY KEY (kid);
ALTER TABLE ONLY public.settings
    ADD CONSTRAINT settings_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.setup_tokens
    ADD CONSTRAINT setup_tokens_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.sign_in_failures
    ADD CONSTRAINT sign_in_failures_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.spent_ids
    ADD CONSTRAINT spent_ids_pkey PRIMARY KEY (id_hash);
ALTER TABLE ONLY public.test_keys
    ADD CONSTRAINT test_keys_pkey PRIMARY KEY (client_id, thumbprint);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.user_sessions
    ADD CONSTRAINT user_sessions_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_folded_name_key UNIQUE (folded_name);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
CREATE INDEX client_scopes_by_scope_id ON public.client_scopes USING btree (scope_id);
CREATE INDEX consents_by_client_id ON public.consents USING btree (client_id);
CREATE INDEX events_by_client_id_event_type_id ON public.events USING btree (client_id, event_type, id);
CREATE INDEX events_by_client_id_id ON public.events USING btree (client_id, id) WHERE (client_id IS NOT NULL);
CREATE INDEX events_by_event_type_id ON public.events USING btree (event_type, id);
CREATE INDEX events_by_transaction_id_id ON public.events USING btree (transaction_id, id) WHERE (transaction_id IS NOT NULL);
CREATE INDEX events_by_user_id_id ON public.events USING btree (user_id, id) WHERE (user_id IS NOT NULL);
CREATE INDEX grants_by_client_id ON public.grants USING btree (client_id);
CREATE UNIQUE INDEX grants_by_code_hash ON public.grants USING btree (code_hash);
CREATE INDEX grants_by_expires_at ON public.grants USING btree (expires_at);
CREATE INDEX grants_by_user_id ON public.grants USING btree (user_id);
CREATE INDEX spent_ids_by_expires_at ON public.spent_ids USING btree (expires_at);
CREATE INDEX tokens_by_expires_at ON public.tokens USING btree (expires_at);
CREATE INDEX tokens_by_grant_id ON public.tokens USING btree (grant_id);
CREATE INDEX user_sessions_by_account_id ON public.user_sessions USING btree (account_id);
CREATE INDEX user_sessions_by_expires_at ON public.user_sessions USING btree (expires_at);
ALTER TABLE ONLY public.client_scopes
    ADD CONSTRAINT client_scopes_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(client_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.client_scopes
    ADD CONSTRAINT client_scopes_scope_id_fkey FOREIGN KEY (scope_id) REFERENCES public.scopes(scope_id);
ALTER TABLE ONLY public.consents
    ADD CONSTRAINT consents_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(client_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.consents
    ADD CONSTRAINT consents_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.console_sessions
    ADD CONSTRAINT console_sessions_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.administrators(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(client_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.jwks_fetches
    ADD CONSTRAINT jwks_fetches_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(client_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.test_keys
    ADD CONSTRAINT test_keys_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(client_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_grant_id_fkey FOREIGN KEY (grant_id) REFERENCES public.grants(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.user_sessions
    ADD CONSTRAINT user_sessions_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.users(id) ON DELETE CASCADE;
