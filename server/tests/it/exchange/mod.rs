//! FHIR out, and Consent in.
