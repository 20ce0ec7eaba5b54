-- "I don't recognise this", said of an audit event.
CREATE TABLE concerns (
    id TEXT PRIMARY KEY,
    patient_id TEXT NOT NULL REFERENCES patients (id),
    event_id BIGINT NOT NULL,
    raised_by TEXT NOT NULL REFERENCES people (id),
    raised_at BIGINT NOT NULL,
    message TEXT NOT NULL,
    answered_by TEXT REFERENCES staff (id),
    answered_at BIGINT,
    finding TEXT,
    reply TEXT,
    UNIQUE (event_id, raised_by)
);
CREATE INDEX concerns_by_patient ON concerns (patient_id);

CREATE TABLE opinions (
    id TEXT PRIMARY KEY,
    case_id TEXT NOT NULL REFERENCES cases (id),
    author_id TEXT NOT NULL REFERENCES staff (id),
    at BIGINT NOT NULL,
    body TEXT NOT NULL,
    closed_to_proxies BIGINT NOT NULL
);
CREATE INDEX opinions_by_case ON opinions (case_id, at);

CREATE TABLE reports (
    case_id TEXT PRIMARY KEY REFERENCES cases (id),
    json TEXT NOT NULL,
    closed_to_proxies BIGINT NOT NULL
);

-- Everyone who may sign a report, with their signature once they have.
CREATE TABLE report_signers (
    case_id TEXT NOT NULL REFERENCES reports (case_id),
    staff_id TEXT NOT NULL REFERENCES staff (id),
    position BIGINT NOT NULL,
    signature TEXT,
    PRIMARY KEY (case_id, staff_id)
);
CREATE INDEX report_signers_by_staff ON report_signers (staff_id);

-- Public halves only. The private half is derived from the password and the salt when needed.
CREATE TABLE signing_keys (
    public_key TEXT PRIMARY KEY,
    staff_id TEXT NOT NULL REFERENCES staff (id),
    salt TEXT NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE INDEX signing_keys_by_staff ON signing_keys (staff_id);
