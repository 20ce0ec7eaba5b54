-- The Merkle tree over audit_events. Event numbers have gaps and commit out of order, so the order
-- of the leaves is the sealer's own. No foreign key: a removed event must leave its leaf behind.
CREATE TABLE audit_leaves (
    leaf_index BIGINT PRIMARY KEY CHECK (leaf_index >= 0),
    event_id BIGINT NOT NULL UNIQUE,
    salt TEXT NOT NULL,
    -- The leaf's hash, then that of each subtree which it completes, with spaces between them.
    hashes TEXT NOT NULL
);

-- The latest signed checkpoint. Sealers take turns by locking this row.
CREATE TABLE audit_head (
    id BIGINT PRIMARY KEY CHECK (id = 1),
    checkpoint TEXT NOT NULL
);

-- Sealed events by the quarter of an hour, which divides the days of every time zone.
CREATE TABLE audit_activity (
    since BIGINT PRIMARY KEY,
    allowed BIGINT NOT NULL,
    refused BIGINT NOT NULL
);
