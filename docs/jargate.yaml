# yaml-language-server: $schema=jargate.schema.json
#
# An example for `jargate config apply`. Beside it go the partner's public key, partner.pem, and for an editor the
# output of `jargate config schema`. Every key is optional, and a field that is absent has its default.

# A key that starts with x- is ignored, so it is a place for anchors.
x-defaults: &defaults
  default_scopes: [openid, profile]
  access_token_expires_in: 600

scopes:
  - scope_id: orders
    descriptions:
      en: See your orders
      nl: Uw bestellingen zien

idps:
  - id: staff
    name: Staff
    issuer_uri: https://login.example
    client_id: jargate
    client_authentication_method: private_key_jwt

web_clients:
  # A partner that signs its requests, and authenticates with the same key.
  - <<: *defaults
    name: Partner portal
    client_id: partner
    client_authentication_method: PRIVATE_KEY_JWT
    redirect_url: https://partner.example/callback
    additional_scopes: [orders]
    require_jar: true
    public_jwk: { file: partner.pem } # Relative to this file, in any format that the console takes.

  # An application of your own, with a secret that stays out of git.
  - <<: *defaults
    name: Intranet
    client_id: intranet
    client_secret: { env: INTRANET_SECRET } # Or { file: PATH }. Leave it out to keep the stored one.
    redirect_url: https://intranet.example/callback
    identity_provider_id: staff
    consent_disabled: true

token_encryption:
  enabled: true

signing_keys:
  algorithm: RS256
