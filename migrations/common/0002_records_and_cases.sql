CREATE TABLE entries (
    id TEXT PRIMARY KEY,
    patient_id TEXT NOT NULL REFERENCES patients (id),
    kind TEXT NOT NULL,
    labels TEXT NOT NULL,
    made_private BIGINT NOT NULL DEFAULT 0,
    -- The day that the entry is about, as far as it is known.
    dated TEXT,
    created_at BIGINT NOT NULL
);
CREATE INDEX entries_by_patient ON entries (patient_id);

-- Position 0 is the entry as first written; the rest are amendments. Rows are never changed.
CREATE TABLE entry_texts (
    entry_id TEXT NOT NULL REFERENCES entries (id),
    position BIGINT NOT NULL,
    author_id TEXT REFERENCES staff (id),
    written_at BIGINT NOT NULL,
    title TEXT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (entry_id, position)
);

CREATE TABLE cases (
    id TEXT PRIMARY KEY,
    patient_id TEXT NOT NULL REFERENCES patients (id),
    code TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL,
    opened_at BIGINT NOT NULL,
    closed_at BIGINT
);
CREATE INDEX cases_by_patient ON cases (patient_id);

CREATE TABLE shares (
    entry_id TEXT NOT NULL REFERENCES entries (id),
    case_id TEXT NOT NULL REFERENCES cases (id),
    PRIMARY KEY (entry_id, case_id)
);
CREATE INDEX shares_by_case ON shares (case_id);

-- A membership is live until ended_at is set or `until` is reached, whichever comes first.
CREATE TABLE memberships (
    id TEXT PRIMARY KEY,
    case_id TEXT NOT NULL REFERENCES cases (id),
    staff_id TEXT NOT NULL REFERENCES staff (id),
    role TEXT,
    request_id TEXT,
    request_role TEXT,
    request_by TEXT REFERENCES staff (id),
    request_at BIGINT,
    request_why TEXT,
    reminded_at BIGINT,
    delegated_from TEXT REFERENCES memberships (id),
    until BIGINT,
    created_at BIGINT NOT NULL,
    ended_at BIGINT,
    CHECK (role IS NOT NULL OR request_id IS NOT NULL),
    CHECK ((delegated_from IS NULL) = (until IS NULL))
);
CREATE INDEX memberships_by_case ON memberships (case_id);
CREATE INDEX memberships_by_staff ON memberships (staff_id);
CREATE INDEX memberships_to_remind ON memberships (request_at)
    WHERE request_id IS NOT NULL AND reminded_at IS NULL AND ended_at IS NULL;

CREATE TABLE case_events (
    case_id TEXT NOT NULL REFERENCES cases (id),
    position BIGINT NOT NULL,
    at BIGINT NOT NULL,
    happening TEXT NOT NULL,
    staff_id TEXT REFERENCES staff (id),
    role TEXT,
    PRIMARY KEY (case_id, position)
);

-- The patient's rules in force. `choices` keeps how they came and went.
CREATE TABLE rules (
    id TEXT PRIMARY KEY,
    patient_id TEXT NOT NULL REFERENCES patients (id),
    made_by TEXT NOT NULL REFERENCES people (id),
    patients_own BIGINT NOT NULL,
    made_at BIGINT NOT NULL,
    terms TEXT NOT NULL,
    -- Repeated from the terms, so that a member of staff's list of patients is one query.
    denied_id TEXT REFERENCES staff (id),
    grantee_id TEXT REFERENCES staff (id),
    granted_until BIGINT
);
CREATE INDEX rules_by_patient ON rules (patient_id);
CREATE INDEX rules_by_grantee ON rules (grantee_id);

CREATE TABLE choices (
    id TEXT PRIMARY KEY,
    patient_id TEXT NOT NULL REFERENCES patients (id),
    position BIGINT NOT NULL,
    at BIGINT NOT NULL,
    made_by TEXT NOT NULL REFERENCES people (id),
    channel TEXT NOT NULL,
    json TEXT NOT NULL,
    UNIQUE (patient_id, position)
);
