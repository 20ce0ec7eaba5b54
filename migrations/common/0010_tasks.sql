-- A task belongs to a membership, so it is unassigned from the moment that the membership ends.
CREATE TABLE tasks (
    id TEXT PRIMARY KEY,
    case_id TEXT NOT NULL REFERENCES cases (id),
    title TEXT NOT NULL,
    reads TEXT NOT NULL,
    writes TEXT NOT NULL,
    role TEXT,
    awaits_turn BIGINT NOT NULL,
    due_at BIGINT,
    membership_id TEXT REFERENCES memberships (id),
    assigned_at BIGINT,
    -- It is in progress while this lies ahead.
    times_out_at BIGINT,
    finished_by TEXT REFERENCES staff (id),
    finished_at BIGINT,
    created_at BIGINT NOT NULL
);
CREATE INDEX tasks_by_case ON tasks (case_id);
CREATE INDEX tasks_by_membership ON tasks (membership_id);
