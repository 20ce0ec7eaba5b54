-- The log is searched by dates alone, and for one person's latest refusals.
CREATE INDEX audit_by_time ON audit_events (at, id);
CREATE INDEX audit_refusals_in_order ON audit_events (actor_id, id) WHERE outcome = 'deny';
