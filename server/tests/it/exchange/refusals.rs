//! Consents that cannot be applied exactly, and so keep their whole file out.

use super::*;

/// Each is offered beside a new patient and a usable denial, neither of which may come in.
async fn assert_all_refused(ward: &Ward, cases: Vec<(Value, &str)>) {
    let newcomer = json!({"resourceType": "Patient", "id": "9", "name": [{"text": "Nia Bell"}]});
    let usable = with(ward.denying(ward.sue), json!({"id": "usable"}));
    let before = ward.events_logged().await;
    for (consent, cause) in cases {
        assert_fails(&ward.offer(&[newcomer.clone(), usable.clone(), consent]).await, cause);
        assert_eq!(ward.events_logged().await, before, "{cause}");
    }
    assert_eq!(ward.terms().await, []);
}

#[tokio::test]
async fn restrictions_that_we_cannot_express() {
    let ward = Ward::new().await;
    let deny =
        |more| ward.consent(with(json!({"type": "deny", "actor": [recipient(ward.bob)]}), more));
    let data = |meaning| json!([{"meaning": meaning, "reference": {"reference": "Condition/1"}}]);
    let hiv = coding("v3-ActCode", "HIV");
    let author = with(recipient(ward.bob), json!({"role": concept("v3-ParticipationType", "AUT")}));
    let for_one = with(unless_emergency()[0].clone(), json!({"actor": [recipient(ward.cara)]}));
    let cases = vec![
        (deny(json!({"dataPeriod": {"end": "2020"}})), "has `dataPeriod`"),
        (deny(json!({"code": [{"text": "x"}]})), "has `code`"),
        (deny(json!({"modifierExtension": [{}]})), "has `modifierExtension`"),
        (deny(json!({"actor": []})), "`actor` is not a list of one or more"),
        (deny(json!({"actor": [author]})), "role is IRCP or PRCP"),
        (deny(json!({"actor": [actor("Practitioner/nobody")]})), "Practitioner/nobody, is no one"),
        (deny(json!({"action": [concept("consentaction", "access")]})), "or `correct` alone"),
        (deny(json!({"purpose": [coding("v3-ActReason", "HRESCH")]})), "every purpose"),
        (
            deny(json!({"securityLabel": [coding("v3-Confidentiality", "N")]})),
            "only sensitive labels",
        ),
        (deny(json!({"securityLabel": [hiv], "class": [kind(Kind::LabReport)]})), "only one of"),
        (deny(json!({"class": [{"code": "Observation"}]})), "must be a kind of entry"),
        (deny(json!({"data": data("related")})), "the meaning `instance`"),
        (deny(json!({"data": data("instance")})), "Condition/1, which is no one entry"),
        (deny(json!({"period": {"end": "2027-01-01T12:00:00Z"}})), "whole days"),
        (deny(json!({"period": {"start": "2028", "end": "2027"}})), "ends before it starts"),
        (deny(json!({"period": {"end": "soon"}})), "`soon` is not a date"),
        (
            deny(json!({"provision": [{"type": "permit", "securityLabel": [hiv]}]})),
            "only exception",
        ),
        (deny(json!({"provision": [for_one]})), "only exception"),
        (deny(json!({"type": "Deny"})), "neither `permit` nor `deny`"),
        (deny(json!({"type": "permit"})), "permits only some access"),
        (
            ward.consent(json!({"type": "permit", "provision": [{}]})),
            "nested provision has no `type`",
        ),
    ];
    assert_all_refused(&ward, cases).await;
}

#[tokio::test]
async fn consents_that_we_cannot_read() {
    let ward = Ward::new().await;
    let changed = |elements| with(ward.denying(ward.bob), elements);
    let outright = ward.consent(json!({"type": "deny", "actor": [recipient(ward.bob)]}));
    let by_relative = json!({"performer": [{"reference": "RelatedPerson/1"}]});
    let cases = vec![
        (changed(json!({"except": [{"type": "deny"}]})), "has `except`"),
        (changed(json!({"status": null})), "`status` is missing"),
        (changed(json!({"scope": concept("consentscope", "research")})), "`scope` is not"),
        (changed(json!({"patient": null})), "refers to no patient"),
        (changed(json!({"provision": "deny"})), "is not a JSON object"),
        (changed(json!({"policyRule": concept("v3-ActCode", "OPTOUT")})), "it opts out"),
        (with(outright, by_relative), "only the patient can"),
        (
            json!({"resourceType": "Claim", "contained": [ward.denying(ward.bob)]}),
            "contains a Consent",
        ),
    ];
    assert_all_refused(&ward, cases).await;
}

#[tokio::test]
async fn grants_that_are_in_doubt() {
    let ward = Ward::new().await;
    let grant = ward.granting(ward.cara, "2027");
    let changed = |elements| with(grant.clone(), elements);
    let permit = &grant["provision"]["provision"][0];
    let nested =
        |more| ward.consent(json!({"type": "permit", "provision": [with(permit.clone(), more)]}));
    let by_relative = |name, relationship| {
        changed(json!({"performer": [{"reference": "#r"}], "contained": [{
            "resourceType": "RelatedPerson", "id": "r", "patient": grant["patient"],
            "name": [{"text": name}], "relationship": [concept("v3-RoleCode", relationship)],
        }]}))
    };
    let cases = vec![
        (ward.consent(json!({"provision": [permit]})), "could either permit or deny"),
        (changed(json!({"performer": null})), "needs one `performer`"),
        (by_relative("Ned Flint", "NBOR"), "needs one `performer`"),
        (by_relative("Cara Mbeki", "GUARD"), "cannot grant access to themself"),
        (changed(json!({"dateTime": null})), "needs a `dateTime`"),
        (changed(json!({"verification": [{"verified": false}]})), "must not be unverified"),
        (nested(json!({"period": {"start": "2026"}})), "the `end` of a period"),
        (nested(json!({"period": {"start": "2027", "end": "2028"}})), "cannot start in the future"),
        (
            nested(json!({"securityLabel": [coding("v3-ActCode", "HIV")]})),
            "cannot have `securityLabel`",
        ),
        (nested(json!({"action": [concept("consentaction", "disclose")]})), "can grant only"),
    ];
    assert_all_refused(&ward, cases).await;
}

#[tokio::test]
async fn a_restriction_does_not_land_on_a_duplicate() {
    let ward = Ward::new().await;
    ward.wait("1m");
    let bob =
        json!({"resourceType": "Practitioner", "id": "7", "name": [{"text": "Bob Lindqvist"}]});
    let denial = ward.consent(json!({"type": "deny", "actor": [actor("Practitioner/7")]}));
    assert_fails(&ward.offer(&[bob, denial]).await, "has the name of a member of staff");

    let alice = json!({"resourceType": "Patient", "id": "7", "birthDate": "1970-05-01",
                       "name": [{"text": "Alice Quayle"}]});
    let denial = with(ward.denying(ward.bob), json!({"patient": {"reference": "Patient/7"}}));
    assert_fails(&ward.offer(&[alice, denial]).await, "has the name and birth date of a patient");
}

#[tokio::test]
async fn a_misspelt_type_is_not_skipped_as_an_unknown_one() {
    let ward = Ward::new().await;
    let misspelt = ["consent", "CONSENT", "Consent.", "Ｃonsent"].map(|name| {
        (with(ward.denying(ward.bob), json!({"resourceType": name})), "is no `resourceType`")
    });
    assert_all_refused(&ward, misspelt.into()).await;
}
