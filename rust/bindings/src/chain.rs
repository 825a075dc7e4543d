//! A prepared instance, and what can be asked about one plan.

use numpy::{IntoPyArray, PyArray2, PyArray3, PyArrayMethods};
use pyo3::prelude::*;
use sscsync_core::{COST_KINDS, Chain, Changeover, Event, Link, Model};
use sscsync_runtime::Control;

use crate::input::{self, RawLotSpace, RawPlan};

/// Kind, job, run counted from 1, stage, start, end and quantity.
type RawEvent = (u8, usize, Option<usize>, usize, f64, f64, f64);

/// After this many jobs, other Python threads get a turn.
const JOBS_PER_TURN: usize = 1_000;

#[pyclass(name = "Chain", module = "sscsync._core", frozen)]
pub struct PyChain(pub Chain);

#[pymethods]
impl PyChain {
    #[new]
    fn new(
        py: Python<'_>,
        is_physical: bool,
        links: Vec<(bool, f64)>,
        jobs: Vec<(Bound<'_, PyAny>, RawLotSpace, u32)>,
        changeovers: Vec<(usize, u32, u32, f64)>,
    ) -> PyResult<Self> {
        let model = if is_physical { Model::Physical } else { Model::Paper };
        let links = links.into_iter().map(|(is_bulk, time)| Link { is_bulk, time }).collect();
        let changeovers: Vec<_> = changeovers
            .into_iter()
            .map(|(stage, from, to, time)| Changeover { stage, from, to, time })
            .collect();
        let mut error = None;
        // Jobs are read and prepared one by one, so that Ctrl-C is heard between them.
        let jobs = jobs.iter().zip(1..).map_while(|((job, space, family), count)| {
            if count % JOBS_PER_TURN == 0 {
                py.detach(std::thread::yield_now);
            }
            let data = py.check_signals().and_then(|()| input::job_data(job, *space, *family));
            data.map_err(|failure| error = Some(failure)).ok()
        });
        let chain = Chain::new(model, links, jobs, &changeovers);
        error.map_or(Ok(Self(chain)), Err)
    }

    fn evaluate(&self, plan: RawPlan) -> PyResult<(f64, f64)> {
        let score = self.0.score(&input::plan(&self.0, plan)?);
        Ok((score.cost, score.time))
    }

    fn cost_breakdown<'py>(
        &self,
        py: Python<'py>,
        plan: RawPlan,
    ) -> PyResult<Bound<'py, PyArray3<f64>>> {
        let costs = self.0.cost_breakdown(&input::plan(&self.0, plan)?).into_flattened();
        costs.into_pyarray(py).reshape([self.0.job_count(), self.0.stage_count(), COST_KINDS])
    }

    fn timetable(&self, plan: RawPlan) -> PyResult<Vec<RawEvent>> {
        let raw = |Event { kind, job, run, stage, start, end, quantity }| {
            (kind as u8, job, run.map(|run| run + 1), stage, start, end, quantity)
        };
        Ok(self.0.timetable(&input::plan(&self.0, plan)?).into_iter().map(raw).collect())
    }

    #[pyo3(signature = (plan, *, threads = None, scalar = false))]
    fn lead_time_matrix<'py>(
        &self,
        py: Python<'py>,
        plan: RawPlan,
        threads: Option<usize>,
        scalar: bool,
    ) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let lots = input::plan(&self.0, plan)?.lots;
        let matrix = py.detach(|| match scalar {
            true => self.0.scalar_lead_time_matrix(&lots),
            false => self.0.lead_time_matrix(&lots, &Control::new(None, threads)),
        });
        matrix.into_pyarray(py).reshape([lots.len() + 1; 2])
    }
}
