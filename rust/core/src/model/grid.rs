//! A figure that may vary by stage and by run.

/// One number, one for each stage, or one for each run and stage.
#[derive(Clone, Debug)]
pub enum Grid {
    /// The same everywhere.
    Uniform(f64),
    /// The same in every run.
    ByStage(Vec<f64>),
    /// A row of stages for each run.
    ByRun(Vec<Vec<f64>>),
}

impl Grid {
    pub(crate) fn at(&self, run: usize, stage: usize) -> f64 {
        match self {
            Self::Uniform(value) => *value,
            Self::ByStage(row) => row[stage],
            Self::ByRun(rows) => rows[run][stage],
        }
    }
}
