-- The log is searched for one action. Reads and writes are found soon enough without an index.
CREATE INDEX audit_by_action ON audit_events (action, at, id) WHERE action NOT IN ('read', 'write');
