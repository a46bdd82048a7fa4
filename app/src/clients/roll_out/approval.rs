//! What the preview showed of a client, as the value of its check box.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jargate_service::Approval;

use crate::console::PostedForm;

pub(super) const APPROVED: &str = "approved";

/// The value is part of the check box's id, which a client id with a space could not be.
pub(super) fn encode(Approval { client_id, revision, readiness }: &Approval) -> String {
    format!("{revision}.{}.{}", <&str>::from(readiness), BASE64_URL_SAFE_NO_PAD.encode(client_id))
}

/// Those of the ticked check boxes.
pub(super) fn read(posted: &PostedForm) -> Vec<Approval> {
    posted.choices::<String>(APPROVED).iter().filter_map(|value| decode(value)).collect()
}

fn decode(value: &str) -> Option<Approval> {
    let mut parts = value.splitn(3, '.');
    Some(Approval {
        revision: parts.next()?.parse().ok()?,
        readiness: parts.next()?.parse().ok()?,
        client_id: String::from_utf8(BASE64_URL_SAFE_NO_PAD.decode(parts.next()?).ok()?).ok()?,
    })
}

#[cfg(test)]
mod tests {
    use jargate_service::JarReadiness;

    use super::*;

    #[test]
    fn any_client_id_comes_back_as_it_was() {
        let approval = Approval { client_id: "a.b \"c\"".into(), revision: 7, readiness: JarReadiness::PlainTraffic };
        assert_eq!(decode(&encode(&approval)), Some(approval));
    }
}
