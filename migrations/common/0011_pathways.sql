-- A shipped pathway has no rows here until an administrator changes it.
CREATE TABLE pathway_versions (
    pathway_id TEXT NOT NULL,
    version BIGINT NOT NULL,
    name TEXT NOT NULL,
    yaml TEXT NOT NULL,
    active BIGINT NOT NULL,
    saved_by TEXT REFERENCES people (id),
    saved_at BIGINT,
    PRIMARY KEY (pathway_id, version)
);
CREATE UNIQUE INDEX one_active_pathway_version ON pathway_versions (pathway_id) WHERE active = 1;

-- A run has its own copy of the pathway, so that no edit or upgrade changes it.
CREATE TABLE pathway_runs (
    id TEXT PRIMARY KEY,
    case_id TEXT NOT NULL REFERENCES cases (id),
    version BIGINT NOT NULL,
    pathway TEXT NOT NULL,
    history TEXT NOT NULL,
    started_at BIGINT NOT NULL,
    stopped_at BIGINT
);
CREATE INDEX pathway_runs_by_case ON pathway_runs (case_id);

-- The unfinished task that stands for the next occurrence of a step.
CREATE TABLE pathway_tasks (
    task_id TEXT PRIMARY KEY REFERENCES tasks (id) ON DELETE CASCADE,
    run_id TEXT NOT NULL REFERENCES pathway_runs (id),
    step TEXT NOT NULL
);
CREATE INDEX pathway_tasks_by_run ON pathway_tasks (run_id);
