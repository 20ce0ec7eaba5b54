ALTER TABLE staff ADD COLUMN department TEXT NOT NULL DEFAULT '';

-- The highest version is the active one. With none, the shipped policy is.
CREATE TABLE policy_versions (
    version BIGINT PRIMARY KEY,
    cedar TEXT NOT NULL,
    name TEXT NOT NULL,
    activated_by TEXT REFERENCES staff (id),
    activated_at BIGINT NOT NULL
);

CREATE TABLE policy_drafts (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    cedar TEXT NOT NULL,
    based_on BIGINT NOT NULL,
    -- Goes up with every edit, so that nobody saves or activates over one that they have not seen.
    revision BIGINT NOT NULL,
    updated_at BIGINT NOT NULL
);

CREATE TABLE policy_scenarios (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    yaml TEXT NOT NULL
);

-- What trust is computed from.
CREATE TABLE verdicts (
    staff_id TEXT NOT NULL REFERENCES staff (id),
    at BIGINT NOT NULL,
    finding TEXT NOT NULL,
    reviewer_id TEXT REFERENCES staff (id),
    note TEXT NOT NULL
);
CREATE INDEX verdicts_by_staff ON verdicts (staff_id);

-- Mitigated accesses and runs of refusals, which wait for review.
CREATE TABLE flags (
    id TEXT PRIMARY KEY,
    cause TEXT NOT NULL,
    staff_id TEXT NOT NULL REFERENCES staff (id),
    patient_id TEXT,
    event_id BIGINT NOT NULL,
    at BIGINT NOT NULL,
    concluded_at BIGINT,
    finding TEXT,
    note TEXT
);
CREATE INDEX flags_by_staff ON flags (staff_id, cause, at);

-- Accesses that were refused for their risk. One is approved while `until` lies ahead.
CREATE TABLE approvals (
    id TEXT PRIMARY KEY,
    patient_id TEXT NOT NULL REFERENCES patients (id),
    staff_id TEXT NOT NULL REFERENCES staff (id),
    operation TEXT NOT NULL,
    -- NULL for writing a new entry.
    entry_id TEXT REFERENCES entries (id),
    kind TEXT NOT NULL,
    closed_to_proxies BIGINT NOT NULL,
    purpose TEXT NOT NULL,
    asked_at BIGINT NOT NULL,
    answered_by TEXT REFERENCES people (id),
    answered_at BIGINT,
    until BIGINT
);
CREATE INDEX approvals_by_patient ON approvals (patient_id);

CREATE INDEX audit_refusals ON audit_events (actor_id, at) WHERE outcome = 'deny';
