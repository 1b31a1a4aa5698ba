//! An algorithm under test: a way to start an online one, or a function from an input to a schedule.

use std::sync::Arc;

use super::referee::guarded;
use crate::{Algorithm, Dice, Domain, Error, Problem, Result, Run, abilities, counted};

type Starter<P> = dyn Fn(&P) -> Result<Box<dyn Algorithm<P>>> + Send + Sync;
type Planner<P> = dyn Fn(&P, &[<P as Problem>::Request]) -> Result<Vec<<P as Problem>::Move>> + Send + Sync;

/// An algorithm under test, which engines can start afresh as often as they need.
#[derive(Clone)]
pub struct Contender<P: Problem> {
    kind: Kind<P>,
    domain: Arc<Domain<P>>,
    rival: Option<Arc<Contender<P>>>,
    allows_batches: bool,
}

#[derive(Clone)]
enum Kind<P: Problem> {
    Online(Arc<Starter<P>>),
    Offline(Arc<Planner<P>>),
}

impl<P: Problem> Contender<P> {
    fn of(kind: Kind<P>) -> Self {
        Contender { kind, domain: Arc::default(), rival: None, allows_batches: true }
    }

    /// An online algorithm, from a function that makes its first state.
    pub fn online<A: Algorithm<P>>(start: impl Fn(&P) -> A + Send + Sync + 'static) -> Self {
        Self::try_online(move |problem| Ok(start(problem)))
    }

    /// An online algorithm that may refuse a problem's parameters.
    pub fn try_online<A: Algorithm<P>>(start: impl Fn(&P) -> Result<A> + Send + Sync + 'static) -> Self {
        Contender::of(Kind::Online(Arc::new(move |problem| Ok(Box::new(start(problem)?)))))
    }

    /// An offline algorithm, which sees the whole input and returns one move for each request.
    pub fn offline(plan: impl Fn(&P, &[P::Request]) -> Vec<P::Move> + Send + Sync + 'static) -> Self {
        Self::try_offline(move |problem, requests| Ok(plan(problem, requests)))
    }

    /// An offline algorithm that may refuse an input, or run out of budget.
    pub fn try_offline(
        plan: impl Fn(&P, &[P::Request]) -> Result<Vec<P::Move>> + Send + Sync + 'static,
    ) -> Self {
        Contender::of(Kind::Offline(Arc::new(plan)))
    }

    /// The same algorithm, to be searched within `domain` as well.
    pub fn within(self, domain: Domain<P>) -> Self {
        Contender { domain: Arc::unwrap_or_clone(self.domain).and(domain).into(), ..self }
    }

    /// The same algorithm, to be measured against `rival`, which has the optimum's resources and takes its place.
    #[doc(hidden)]
    pub fn against(self, rival: Contender<P>) -> Self {
        Contender { rival: Some(Arc::new(rival)), ..self }
    }

    /// The algorithm that it is measured against, if that is not the optimum.
    #[doc(hidden)]
    pub fn rival(&self) -> Option<&Contender<P>> {
        self.rival.as_deref()
    }

    /// The same with the rival's parameters, if its state is hidden.
    #[doc(hidden)]
    pub fn black_box_rival(&self, problem: &P) -> Option<(&Contender<P>, P)> {
        let (rival, view) = (self.rival()?, abilities::offline_view(problem));
        let run = rival.start(&view).ok()?;
        run.is_hidden(&view).then_some((rival, view))
    }

    /// The same algorithm, which is sent no batches.
    #[doc(hidden)]
    pub fn one_at_a_time(&self) -> Self {
        let rival = self.rival().map(|rival| Arc::new(rival.one_at_a_time()));
        Contender { allows_batches: false, rival, ..self.clone() }
    }

    /// The inputs that a search tries it on.
    pub fn domain(&self) -> &Domain<P> {
        &self.domain
    }

    /// Whether it works without seeing the future.
    pub fn is_online(&self) -> bool {
        matches!(self.kind, Kind::Online(_))
    }

    pub(crate) fn planner(&self) -> Option<Arc<Planner<P>>> {
        if let Kind::Offline(plan) = &self.kind { Some(plan.clone()) } else { None }
    }

    /// Whether its ratio on `problem` allows no additive constant. An offline algorithm's never does.
    pub fn is_judged_strictly(&self, problem: &P) -> bool {
        problem.is_strict() || !self.is_online() || self.rival().is_some_and(|rival| !rival.is_online())
    }

    /// Starts a run whose requests are not known yet, which only an online algorithm can do.
    pub fn start(&self, problem: &P) -> Result<Run<P>> {
        match &self.kind {
            Kind::Online(start) => Ok(Run::new(problem, guarded(|| start(problem))?, self.allows_batches)),
            Kind::Offline(_) => {
                Err(Error::input("this needs an online algorithm, and the one given is offline"))
            }
        }
    }

    /// Starts a run that will serve exactly `requests`. Only an offline algorithm is shown them.
    pub fn start_on(&self, problem: &P, requests: &[P::Request]) -> Result<Run<P>> {
        let Kind::Offline(plan) = &self.kind else { return self.start(problem) };
        let schedule = guarded(|| plan(problem, requests))?;
        if schedule.len() != requests.len() {
            let counts = format!(
                "{} for {}",
                counted(schedule.len() as u64, "move"),
                counted(requests.len() as u64, "request")
            );
            return Err(Error::Fault(format!("the schedule has {counts}")));
        }
        Ok(Run::new(problem, Box::new(Playback::<P> { schedule: schedule.into(), next: 0 }), false))
    }
}

/// A finished schedule, handed to the referee one move at a time.
#[derive(Clone)]
struct Playback<P: Problem> {
    schedule: Arc<[P::Move]>,
    next: usize,
}

impl<P: Problem> Algorithm<P> for Playback<P> {
    fn serve(&mut self, _: &P, _: &P::Config, _: &P::Request, _: &mut Dice) -> Result<P::Move> {
        self.next += 1;
        self.schedule.get(self.next - 1).cloned().ok_or_else(|| Error::Fault("the schedule has ended".into()))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<P>>> {
        Some(Box::new(self.clone()))
    }
}
