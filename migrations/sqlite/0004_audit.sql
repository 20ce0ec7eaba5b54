-- No foreign keys: a refusal may name something that does not exist.
CREATE TABLE audit_events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    at BIGINT NOT NULL,
    actor_id TEXT,
    capacity TEXT,
    origin TEXT NOT NULL,
    action TEXT NOT NULL,
    patient_id TEXT,
    case_id TEXT,
    entry_id TEXT,
    -- The person to whom the action was done, other than the patient.
    subject_id TEXT,
    outcome TEXT NOT NULL,
    reasons TEXT NOT NULL,
    rules TEXT NOT NULL,
    obligations TEXT NOT NULL,
    detail TEXT NOT NULL
);
CREATE INDEX audit_by_patient ON audit_events (patient_id, id);
CREATE INDEX audit_by_actor ON audit_events (actor_id, id);
