-- Format version 2. It only adds to version 1, so every stored row stays as it is.

-- Tasks that the protocol declares.
ALTER TABLE tasks ADD response TEXT; -- NULL for a built-in task
ALTER TABLE tasks ADD further_measures TEXT; -- worth reporting beside `measure`; separated by |
ALTER TABLE tasks ADD pilot_accuracy REAL; -- how often a simulated participant is right
ALTER TABLE trials ADD protocol_path TEXT; -- from this file's folder; other paths start at its own

-- The columns that a study adds to its trials.
CREATE TABLE trial_columns (
    name TEXT NOT NULL,
    kind TEXT NOT NULL CHECK (kind IN ('variable', 'setting', 'measure')),
    position INTEGER NOT NULL,
    numeric INTEGER NOT NULL,
    unit TEXT,
    meaning TEXT,
    PRIMARY KEY (name, kind)
) STRICT, WITHOUT ROWID;

-- Their values. An empty one has no row.
CREATE TABLE trial_values (
    participant TEXT NOT NULL,
    attempt INTEGER NOT NULL,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    value ANY NOT NULL, -- a number, or text as the trial list has it
    PRIMARY KEY (participant, attempt, name, kind),
    FOREIGN KEY (participant, attempt) REFERENCES trials ON DELETE CASCADE
) STRICT, WITHOUT ROWID;

CREATE INDEX answers_by_trial ON answers (participant, trial, item) WHERE trial IS NOT NULL;

-- Small pictures of stimuli, for the report. A trial's value `thumbnail` names one.
CREATE TABLE thumbnails (
    name TEXT PRIMARY KEY, -- a hash of the picture
    png TEXT NOT NULL -- in base64
) STRICT;

-- Two posterior deviations each way from the threshold; NULL but for QUEST+.
ALTER TABLE thresholds ADD low REAL;
ALTER TABLE thresholds ADD high REAL;

-- The whole display, where it is known. A trial's settings hold what that trial used.
ALTER TABLE sessions ADD display_width_px INTEGER;
ALTER TABLE sessions ADD display_width_cm REAL; -- as the protocol states it, or a card measured it
ALTER TABLE sessions ADD display_distance_cm REAL;
ALTER TABLE sessions ADD display_gamma REAL;
ALTER TABLE sessions ADD matched_rate_hz REAL; -- what `frame_rate: matched` came to

-- How the times at which frames showed were found (docs/timing.md), and SDL's name for the system.
ALTER TABLE sessions ADD onset_method TEXT;
ALTER TABLE sessions ADD video_driver TEXT;

ALTER TABLE frames ADD zoom REAL; -- the binary logarithm of the participant's magnification

-- A lab's own shaders and their pictures are kept whole, for replay.
ALTER TABLE files ADD contents BLOB;

-- The warnings about its design that a protocol accepts.
CREATE TABLE accepted_warnings (
    protocol TEXT NOT NULL REFERENCES protocols,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    meaning TEXT NOT NULL,
    about TEXT NOT NULL, -- what the warning must mention; empty for any of that name
    reason TEXT NOT NULL,
    PRIMARY KEY (protocol, position)
) STRICT, WITHOUT ROWID;

-- The analysis plan as it was before the first participant, and after each change.
CREATE TABLE analysis_plans (
    recorded_at TEXT NOT NULL,
    participants INTEGER NOT NULL, -- who had begun by then
    text TEXT NOT NULL, -- a group of key=value lines for each hypothesis; empty for no plan
    PRIMARY KEY (recorded_at, participants, text)
) STRICT, WITHOUT ROWID;

-- Each time that someone agreed to the consent page, with its words as they were shown.
CREATE TABLE consents (
    participant TEXT NOT NULL REFERENCES participants ON DELETE CASCADE,
    session INTEGER NOT NULL,
    agreed_at TEXT NOT NULL,
    title TEXT NOT NULL,
    text TEXT NOT NULL,
    button TEXT NOT NULL,   -- the label of the one that they pressed
    pictures TEXT NOT NULL, -- a line for each on the page: its SHA-256 and its name
    PRIMARY KEY (participant, session)
) STRICT;

-- Changes of a begun study's design that left every stored trial as it was.
CREATE TABLE corrections (
    corrected_at TEXT NOT NULL,
    previous TEXT NOT NULL REFERENCES protocols,
    protocol TEXT NOT NULL REFERENCES protocols,
    participants INTEGER NOT NULL, -- who had begun by then
    reason TEXT NOT NULL,
    difference TEXT NOT NULL, -- the facts that went (-) and came (+)
    PRIMARY KEY (corrected_at, previous, protocol)
) STRICT, WITHOUT ROWID;

-- The first frame of one trial of each task in each condition, for the report's methods.
CREATE TABLE stimulus_examples (
    condition INTEGER NOT NULL, -- -1 outside the design
    task TEXT NOT NULL,
    prompt TEXT NOT NULL,
    png TEXT NOT NULL, -- in base64
    PRIMARY KEY (condition, task)
) STRICT;
