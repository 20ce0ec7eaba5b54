CREATE TABLE acute_teams (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    search TEXT NOT NULL,
    team_type TEXT NOT NULL,
    organisation_id TEXT REFERENCES organisations (id)
);

CREATE TABLE acute_members (
    staff_id TEXT NOT NULL REFERENCES staff (id),
    team_id TEXT NOT NULL REFERENCES acute_teams (id),
    PRIMARY KEY (staff_id, team_id)
);
CREATE INDEX acute_members_by_team ON acute_members (team_id);

-- Both ends are included.
CREATE TABLE shifts (
    id TEXT PRIMARY KEY,
    staff_id TEXT NOT NULL REFERENCES staff (id),
    starts_at BIGINT NOT NULL,
    -- The rostered end, plus any extensions.
    ends_at BIGINT NOT NULL,
    rostered_end BIGINT NOT NULL,
    withdrawn_at BIGINT
);
CREATE INDEX shifts_by_staff ON shifts (staff_id, ends_at);
CREATE UNIQUE INDEX shifts_once ON shifts (staff_id, starts_at, rostered_end)
    WHERE withdrawn_at IS NULL;

-- A stand-in for someone who cannot be identified, and whom they turned out to be.
ALTER TABLE patients ADD COLUMN is_temporary BIGINT NOT NULL DEFAULT 0;
ALTER TABLE patients ADD COLUMN attached_to TEXT REFERENCES patients (id);
CREATE INDEX patients_by_attachment ON patients (attached_to);

-- Emergency sessions.
CREATE TABLE emergencies (
    id TEXT PRIMARY KEY,
    patient_id TEXT NOT NULL REFERENCES patients (id),
    starter_id TEXT NOT NULL REFERENCES staff (id)
);
CREATE INDEX emergencies_by_patient ON emergencies (patient_id);

CREATE TABLE episodes (
    id TEXT PRIMARY KEY,
    emergency_id TEXT NOT NULL REFERENCES emergencies (id),
    team_id TEXT NOT NULL REFERENCES acute_teams (id),
    origin TEXT NOT NULL,
    -- The episode whose team invited this one.
    came_from TEXT REFERENCES episodes (id),
    opened_by TEXT NOT NULL REFERENCES staff (id),
    -- Stated on starting; empty for an invitation.
    reason TEXT NOT NULL,
    invited_at BIGINT NOT NULL,
    treating_at BIGINT,
    -- These three start as the time-out has them, so that no job has to close an episode.
    revoked_at BIGINT NOT NULL,
    notes_until BIGINT NOT NULL,
    ending TEXT NOT NULL
);
CREATE INDEX episodes_by_emergency ON episodes (emergency_id);
CREATE INDEX episodes_by_team ON episodes (team_id, notes_until);

-- Everyone who used an episode or ran it. The key is deferred because a start is logged, and
-- noted here, before its episode exists.
CREATE TABLE episode_staff (
    episode_id TEXT NOT NULL REFERENCES episodes (id) DEFERRABLE INITIALLY DEFERRED,
    staff_id TEXT NOT NULL REFERENCES staff (id),
    PRIMARY KEY (episode_id, staff_id)
);

-- The choices that audit events cite as overridden. A rule's terms are copied, because the patient
-- may remove it. A waiting request has none.
CREATE TABLE overrides (
    episode_id TEXT NOT NULL REFERENCES episodes (id),
    choice_id TEXT NOT NULL,
    staff_id TEXT NOT NULL REFERENCES staff (id),
    terms TEXT,
    PRIMARY KEY (episode_id, choice_id, staff_id)
);

CREATE TABLE shift_extensions (
    id TEXT PRIMARY KEY,
    shift_id TEXT NOT NULL REFERENCES shifts (id),
    was_until BIGINT NOT NULL,
    now_until BIGINT NOT NULL,
    reason TEXT NOT NULL
);

-- One for each session, and one for each extension of a shift during it.
CREATE TABLE emergency_reviews (
    id TEXT PRIMARY KEY,
    emergency_id TEXT NOT NULL REFERENCES emergencies (id),
    extension_id TEXT REFERENCES shift_extensions (id),
    raised_at BIGINT NOT NULL,
    concluded_by TEXT REFERENCES staff (id),
    concluded_at BIGINT,
    finding TEXT,
    note TEXT,
    -- The staff whom the finding concerns.
    concerns TEXT NOT NULL DEFAULT ''
);
CREATE INDEX emergency_reviews_by_emergency ON emergency_reviews (emergency_id);
