-- An authenticator app. The seed has to be readable, since codes are worked out from it.
CREATE TABLE authenticators (
    person_id TEXT PRIMARY KEY REFERENCES people (id),
    seed TEXT NOT NULL,
    since BIGINT NOT NULL,
    -- The time step of the last code that was accepted. No code up to it works again.
    last_step BIGINT NOT NULL,
    -- Wrong codes in a row, and when the last was tried.
    failures BIGINT NOT NULL DEFAULT 0,
    tried_at BIGINT NOT NULL DEFAULT 0
);

CREATE TABLE recovery_codes (
    person_id TEXT NOT NULL REFERENCES people (id),
    code_hash TEXT NOT NULL,
    PRIMARY KEY (person_id, code_hash)
);

-- Who someone is at the hospital's OpenID Connect provider.
CREATE TABLE provider_identities (
    issuer TEXT NOT NULL,
    subject TEXT NOT NULL,
    person_id TEXT NOT NULL REFERENCES people (id),
    PRIMARY KEY (issuer, subject),
    UNIQUE (person_id, issuer)
);

-- SHA-256 of each, in lower case.
CREATE TABLE blocked_passwords (
    password_hash TEXT PRIMARY KEY
);
