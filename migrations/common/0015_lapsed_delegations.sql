-- When a timed job saw that a delegation had run out. Access ends at `until` whatever this holds.
ALTER TABLE memberships ADD COLUMN lapse_seen_at BIGINT;
CREATE INDEX memberships_to_lapse ON memberships (until)
    WHERE until IS NOT NULL AND ended_at IS NULL AND lapse_seen_at IS NULL;
