//! Certificate chains, in any order. Only a leaf's key is the client's: an issuer's must not sign for it.

use x509_parser::certificate::X509Certificate;
use x509_parser::x509::X509Name;

use super::der::{self, Item};
use super::error::KeyError;
use super::public_key::{Metadata, PublicKey};

/// The keys of a file, without those of its issuers. The key policy does not apply to an issuer's key.
pub(crate) fn leaf_keys(items: &[Item]) -> Result<Vec<PublicKey>, KeyError> {
    let certificates = items.iter().filter_map(|item| match item {
        Item::Key(_) => None,
        Item::Certificate(der) => Some(Link::parse(der)),
    });
    let links = certificates.collect::<Result<Vec<_>, _>>()?;
    let issuers: Vec<_> = links.iter().filter(|link| link.is_issuer_among(&links)).map(Link::der).collect();

    let mut keys = Vec::new();
    for item in items {
        match item {
            Item::Key(key) => keys.push(key.clone()),
            Item::Certificate(der) if issuers.contains(&der.as_slice()) => {}
            Item::Certificate(der) => {
                let (material, certificate) = der::read_certificate(der)?;
                keys.push(PublicKey::new(material, Metadata { kid: None, alg: None, certificate: Some(certificate) }));
            }
        }
    }
    if keys.is_empty() && !issuers.is_empty() { Err(KeyError::OnlyIssuers) } else { Ok(keys) }
}

/// A certificate, with what places it in a chain.
struct Link<'a> {
    certificate: X509Certificate<'a>,
    subject: String,
    issuer: String,
    is_self_signed: bool,
}

impl<'a> Link<'a> {
    fn parse(der: &'a [u8]) -> Result<Self, KeyError> {
        let certificate = der::parse_certificate(der)?;
        // RFC 5280 section 7.1: neither the string type nor letter case makes a name different.
        let comparable = |name: &X509Name<'_>| name.to_string().to_lowercase();
        let (subject, issuer) = (comparable(certificate.subject()), comparable(certificate.issuer()));
        let is_self_signed = subject == issuer && certificate.verify_signature(None).is_ok();
        Ok(Self { certificate, subject, issuer, is_self_signed })
    }

    fn der(&self) -> &'a [u8] {
        self.certificate.as_raw()
    }

    fn is_issuer_among(&self, links: &[Self]) -> bool {
        // A root is no leaf even if the intermediate that would link it to one was left out.
        let is_issued_leaf = |link: &Self| link.subject != link.issuer && !link.is_declared_ca();
        links.iter().any(|link| self.issued(link)) || (self.is_declared_ca() && links.iter().any(is_issued_leaf))
    }

    fn issued(&self, other: &Self) -> bool {
        if other.is_self_signed || other.issuer != self.subject {
            return false;
        }
        // Where a leaf has the name of its CA, only the signature shows which is which.
        other.subject != other.issuer
            || (self.is_self_signed && other.certificate.verify_signature(Some(self.certificate.public_key())).is_ok())
    }

    /// The CA flag is not enough, as `openssl req -x509` sets it on every certificate.
    fn is_declared_ca(&self) -> bool {
        let usage = self.certificate.key_usage().ok().flatten();
        self.certificate.is_ca() && usage.is_some_and(|usage| usage.value.key_cert_sign())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use serde_json::json;

    use crate::encoding::{base64url, decode_lenient, pem};
    use crate::fixtures::{CERTIFICATE, EC, RSA, assert_reads, assert_refuses, body, run_text};
    use crate::testing::{TestKey, merged};

    const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

    static CHAIN: LazyLock<[String; 3]> = LazyLock::new(|| chain(&EC, ""));

    /// A root, an intermediate and a leaf for `key`. The issuers have keys that a client may not have.
    fn chain(key: &TestKey, root_options: &str) -> [String; 3] {
        let all = run_text(
            key,
            &format!(
                "openssl req -x509 -newkey ed25519 -nodes -subj /CN=Root -keyout root.key -out root.pem {root_options}
                openssl req -x509 -newkey rsa:1024 -nodes -subj /CN=CA -keyout ca.key -out ca.pem -CA root.pem -CAkey root.key
                cat root.pem ca.pem
                {CERTIFICATE} -CA ca.pem -CAkey ca.key"
            ),
        );
        all.split_inclusive("END CERTIFICATE-----\n").map(str::to_owned).collect::<Vec<_>>().try_into().unwrap()
    }

    /// The certificates in each form of file that can hold several.
    fn files(certificates: &[&str]) -> [Vec<u8>; 6] {
        let blocks = certificates.concat();
        let der: Vec<u8> = certificates.iter().flat_map(|block| decode_lenient(&body(block)).unwrap()).collect();
        let texts = [body(&blocks), json!(certificates).to_string(), base64url(&blocks), pem("CERTIFICATE", &der)];
        let [bare, array, wrapped, one_block] = texts.map(String::into_bytes);
        [blocks.into_bytes(), der, bare, array, wrapped, one_block]
    }

    #[test]
    fn a_chain_gives_its_leaf_in_any_order_and_form() {
        for file in ORDERS.iter().flat_map(|order| files(&order.map(|at| CHAIN[at].as_str()))) {
            assert_reads(file, &[&EC]);
        }
    }

    #[test]
    fn unrelated_certificates_each_give_their_key_even_under_one_name() {
        for file in files(&[&run_text(&EC, CERTIFICATE), &run_text(&RSA, CERTIFICATE)]) {
            assert_reads(file, &[&EC, &RSA]);
        }
        assert_reads(run_text(&RSA, CERTIFICATE) + &CHAIN.concat(), &[&RSA, &EC]);
        assert_reads(CHAIN.concat() + &chain(&RSA, "").concat(), &[&EC, &RSA]);
    }

    #[test]
    fn a_ca_with_the_name_of_its_leaf_is_an_issuer() {
        let script = format!(
            "openssl req -x509 -newkey ec -pkeyopt group:P-256 -nodes -subj /CN=client.example -keyout ca.key -out ca.pem
            cat ca.pem; {CERTIFICATE} -CA ca.pem -CAkey ca.key"
        );
        assert_reads(run_text(&RSA, &script), &[&RSA]);
    }

    #[test]
    fn a_root_is_an_issuer_without_its_intermediate() {
        let [root, _, leaf] = chain(&EC, "-addext keyUsage=keyCertSign");
        assert_reads(root + &leaf, &[&EC]);
    }

    #[test]
    fn a_chain_whose_leaf_is_cut_off_is_refused() {
        let [_, der, ..] = files(&[&run_text(&RSA, CERTIFICATE), &CHAIN[2]]);
        assert_refuses(&der[..der.len() - 1], "damaged");
    }

    #[test]
    fn cross_signed_issuers_alone_are_refused() {
        let script = "for name in a b; do openssl req -x509 -key key.pem -subj /CN=$name -out $name.pem; done
            openssl req -x509 -key key.pem -subj /CN=a -CA b.pem -CAkey key.pem
            openssl req -x509 -key key.pem -subj /CN=b -CA a.pem -CAkey key.pem";
        assert_refuses(run_text(&EC, script), "the client's own certificate");
    }

    #[test]
    fn x5c_may_be_in_any_order() {
        for order in ORDERS {
            let x5c = json!({ "x5c": order.map(|at| body(&CHAIN[at])) });
            assert_reads(merged(EC.jwk(), &x5c).to_string(), &[&EC]);
            assert_refuses(merged(RSA.jwk(), &x5c).to_string(), "different key");
        }
    }
}
