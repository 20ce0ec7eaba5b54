CREATE TABLE notices (
    id TEXT PRIMARY KEY,
    person_id TEXT NOT NULL REFERENCES people (id),
    -- 'staff', or the patient for whom the person reads this.
    inbox TEXT NOT NULL,
    at BIGINT NOT NULL,
    topic TEXT NOT NULL,
    case_id TEXT REFERENCES cases (id),
    who_id TEXT REFERENCES people (id),
    role TEXT,
    reference TEXT,
    read_at BIGINT
);
CREATE INDEX notices_by_inbox ON notices (person_id, inbox, at);

CREATE TABLE outbox (
    id TEXT PRIMARY KEY,
    recipient TEXT NOT NULL,
    subject TEXT NOT NULL,
    body TEXT NOT NULL,
    -- A path in the portal. It can hold a secret, so the row goes once the mail is sent.
    link TEXT,
    created_at BIGINT NOT NULL,
    attempts BIGINT NOT NULL DEFAULT 0,
    rejections BIGINT NOT NULL DEFAULT 0,
    -- NULL once the mail has been given up on.
    due_at BIGINT
);
CREATE INDEX outbox_by_due ON outbox (due_at);
