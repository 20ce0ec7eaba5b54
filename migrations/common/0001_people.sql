-- Times are microseconds since 1970 in UTC. Flags are 0 or 1.

CREATE TABLE settings (
    id BIGINT PRIMARY KEY CHECK (id = 1),
    json TEXT NOT NULL
);
INSERT INTO settings (id, json) VALUES (1, '{}');

CREATE TABLE organisations (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    search TEXT NOT NULL
);
CREATE INDEX organisations_by_name ON organisations (search);

CREATE TABLE people (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    -- The name without accents, case or punctuation.
    search TEXT NOT NULL,
    email TEXT UNIQUE,
    -- Given with a sign-in letter, for those who have no email.
    username TEXT UNIQUE,
    password_hash TEXT,
    active BIGINT NOT NULL DEFAULT 1,
    created_at BIGINT NOT NULL
);
CREATE INDEX people_by_name ON people (search, id);

CREATE TABLE staff (
    id TEXT PRIMARY KEY REFERENCES people (id),
    job_title TEXT NOT NULL,
    organisation_id TEXT REFERENCES organisations (id),
    supervisor_id TEXT REFERENCES staff (id),
    -- Apart from people.active, so that a leaver keeps their own record as a patient.
    active BIGINT NOT NULL DEFAULT 1
);

CREATE TABLE staff_roles (
    staff_id TEXT NOT NULL REFERENCES staff (id),
    role TEXT NOT NULL,
    PRIMARY KEY (staff_id, role)
);
CREATE INDEX staff_by_role ON staff_roles (role);

CREATE TABLE patients (
    id TEXT PRIMARY KEY REFERENCES people (id),
    -- 1970, 1970-05 or 1970-05-01.
    born TEXT,
    deceased BIGINT NOT NULL DEFAULT 0,
    primary_doctor_id TEXT REFERENCES staff (id),
    mode TEXT NOT NULL,
    -- Who hears of answers taken down for a patient who has no email.
    contact_name TEXT NOT NULL DEFAULT '',
    contact_email TEXT
);
CREATE INDEX patients_by_doctor ON patients (primary_doctor_id);

CREATE TABLE proxies (
    patient_id TEXT NOT NULL REFERENCES patients (id),
    person_id TEXT NOT NULL REFERENCES people (id),
    kind TEXT NOT NULL,
    since BIGINT NOT NULL,
    -- The last day of guardianship of which both have been warned.
    warned_of TEXT,
    PRIMARY KEY (patient_id, person_id)
);
CREATE INDEX proxies_by_person ON proxies (person_id);

-- Secrets in the tables below are kept only as SHA-256 hashes.

CREATE TABLE invitations (
    secret_hash TEXT PRIMARY KEY,
    person_id TEXT NOT NULL REFERENCES people (id),
    medium TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX invitations_by_person ON invitations (person_id);

CREATE TABLE sessions (
    id_hash TEXT PRIMARY KEY,
    person_id TEXT REFERENCES people (id),
    json TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    seen_at BIGINT NOT NULL
);
CREATE INDEX sessions_by_person ON sessions (person_id);

CREATE TABLE attempts (
    key_hash TEXT PRIMARY KEY,
    since BIGINT NOT NULL,
    count BIGINT NOT NULL
);

CREATE TABLE submissions (
    form_hash TEXT PRIMARY KEY,
    at BIGINT NOT NULL,
    led_to TEXT
);
