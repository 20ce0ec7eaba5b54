//! What must hold after any history of a team and a patient's choices. The seed is fixed.

use std::collections::BTreeSet;

use carecircle::{
    access::Caller,
    cases::team,
    consent::{change::Change, sight::Viewer},
    domain::*,
    records,
};
use proptest::{prelude::*, sample::select, strategy::ValueTree, test_runner::TestRunner};

use super::{ward::*, worklist::assert_agrees_with_the_rules};

const HISTORIES: usize = 4;
const CHANGES_IN_EACH: usize = 12;

type Permits = BTreeSet<(StaffId, EntryId, Operation)>;

struct Dice(TestRunner);

impl Dice {
    fn pick<T: Clone + std::fmt::Debug + 'static>(&mut self, from: &[T]) -> T {
        self.roll(select(from.to_vec()))
    }

    fn roll<S: Strategy>(&mut self, strategy: S) -> S::Value {
        strategy.new_tree(&mut self.0).unwrap().current()
    }
}

/// A ward in which things happen at random.
struct Trial {
    ward: Ward,
    staff: [StaffId; 5],
    entries: [EntryId; 4],
    organisation: OrganisationId,
}

impl Trial {
    async fn new(dice: &mut Dice) -> Self {
        let ward = Ward::in_mode(dice.pick(ConsentMode::ALL)).await;
        let invoice = ward.entry(ward.alice, Kind::Payment, "Invoice").await;
        let overview = ward.overview(ward.as_alice()).await;
        Self {
            staff: [ward.dean, ward.bob, ward.cara, ward.sue, ward.fay],
            entries: [ward.labs, ward.note, ward.hiv_test, invoice],
            organisation: overview.doctor().unwrap().organisation.as_ref().unwrap().id,
            ward,
        }
    }

    /// Many of these moves are refused, which is part of the trial.
    async fn stir_the_team(&self, dice: &mut Dice) {
        let (ward, h) = (&self.ward, &self.ward.hospital);
        for _ in 0..5 {
            let (who, role) = (dice.pick(&self.staff), dice.pick(TeamRole::ALL));
            match dice.roll(0..9) {
                0..3 => _ = permitted(team::add(h, &by(ward.dean), ward.member(who), role).await),
                3 => _ = permitted(ward.set_role(who, role).await),
                4 => _ = permitted(ward.delegate(dice.pick(&self.staff), who, "3h").await),
                5 => _ = permitted(ward.remove(who).await),
                6 => ward.wait("1h"),
                _ => {
                    if let Some(request) = ward.membership(who).await.and_then(|m| m.request) {
                        ward.approve(ward.as_alice(), request.id).await.unwrap();
                    }
                }
            }
        }
    }

    fn restriction(&self, dice: &mut Dice) -> Terms {
        let who = dice.pick(&self.staff);
        let label = Part::Label("HIV".parse().unwrap());
        let what = [Part::Entry(dice.pick(&self.entries)), Part::Kind(Kind::LabReport), label];
        let from =
            [Audience::Person(who), Audience::Organisation(self.organisation), Audience::AllStaff];
        let plain = Withholding::of(dice.pick(&what), dice.pick(&from));
        let withholding = Withholding { writing_only: dice.roll(any::<bool>()), ..plain };
        dice.pick(&[denial(who), Terms::Withholding(withholding)])
    }

    async fn change(&self, dice: &mut Dice) -> Change {
        let (case, entry) = (self.ward.case, dice.pick(&self.entries));
        let overview = self.ward.overview(self.ward.as_alice()).await;
        let rules: Vec<Terms> = overview.rules().map(|rule| rule.terms.clone()).collect();
        let old = (!rules.is_empty()).then(|| dice.pick(&rules));
        match (dice.roll(0..10), old) {
            (0, Some(old)) => Change::Make { terms: self.restriction(dice), replacing: Some(old) },
            (1 | 2, Some(old)) => Change::Remove(old),
            (0..3, None) | (3, _) => Change::Share { case, entry },
            (4, _) => Change::Unshare { case, entry },
            (5, _) => Change::SetPrivate { entry, private: dice.roll(any::<bool>()) },
            (6 | 7, _) => Change::make(Terms::Grant(Grant {
                who: dice.pick(&self.staff),
                reads: [Kind::LabReport, dice.pick(Kind::ALL)].into(),
                writes: [dice.pick(Kind::ALL)].into(),
                until: self.ward.after("3h"),
            })),
            _ => Change::make(self.restriction(dice)),
        }
    }

    async fn apply(&self, caller: Caller, change: &Change) -> bool {
        permitted(change.apply(&self.ward.hospital, &caller, self.ward.alice).await)
    }

    /// Found out by really reading and writing.
    async fn permits(&self) -> Permits {
        let mut permits = Permits::new();
        for (who, entry) in self.staff.into_iter().flat_map(|who| self.entries.map(|e| (who, e))) {
            // With a purpose, since the grid shows what someone can open by giving one.
            let (hospital, caller) = (&self.ward.hospital, by(who));
            let read = permitted(records::read_for(hospital, &caller, entry, "Care").await)
                .then_some(Operation::Read);
            let write =
                permitted(records::amend_for(hospital, &caller, entry, "Checked", "Care").await)
                    .then_some(Operation::Write);
            permits.extend(read.into_iter().chain(write).map(|operation| (who, entry, operation)));
        }
        permits
    }
}

/// Runs `check` at many points of several random histories.
async fn throughout(check: impl AsyncFn(&Trial, &mut Dice)) {
    let dice = &mut Dice(TestRunner::deterministic());
    for _ in 0..HISTORIES {
        let trial = Trial::new(dice).await;
        for _ in 0..CHANGES_IN_EACH {
            trial.stir_the_team(dice).await;
            check(&trial, dice).await;
        }
    }
}

#[tokio::test]
async fn a_restriction_never_turns_a_refusal_into_a_permit() {
    throughout(async |trial, dice| {
        let (ward, restriction) = (&trial.ward, trial.restriction(dice));
        trial.apply(ward.as_alice(), &trial.change(dice).await).await;
        let before = trial.permits().await;
        ward.rule(restriction.clone()).await;
        assert!(trial.permits().await.is_subset(&before), "{restriction:?}");
        // Left to pile up, restrictions would soon leave nothing to take away.
        trial.apply(ward.as_alice(), &Change::Remove(restriction)).await;
    })
    .await;
}

#[tokio::test]
async fn the_grid_and_the_worklists_agree_with_what_staff_can_really_do() {
    throughout(async |trial, dice| {
        let ward = &trial.ward;
        trial.apply(ward.as_alice(), &trial.change(dice).await).await;
        let (overview, real) = (ward.overview(ward.as_alice()).await, trial.permits().await);
        let viewers = overview.viewers();
        for who in trial.staff {
            let shown = |viewer: &Viewer| -> Permits {
                let cells = overview.sight(viewer).entries.into_iter().flat_map(|access| {
                    [(Operation::Read, access.read), (Operation::Write, access.write)]
                        .map(|(operation, answer)| ((who, access.entry.id, operation), answer))
                });
                cells.filter(|(_, answer)| answer.permits()).map(|(cell, _)| cell).collect()
            };
            let theirs: Permits = real.iter().filter(|cell| cell.0 == who).copied().collect();
            let front_desk = Viewer::AnyWith(Role::FrontDesk);
            match viewers.iter().find(|viewer| viewer.id() == Some(who)) {
                Some(viewer) => assert_eq!(shown(viewer), theirs),
                // The row for a role stands for every organisation, so it can show more.
                None if who == ward.fay && viewers.contains(&front_desk) => {
                    assert!(theirs.is_subset(&shown(&front_desk)));
                }
                None => assert_eq!(theirs, Permits::new()),
            }
            assert_agrees_with_the_rules(ward, who).await;
        }
    })
    .await;
}

#[tokio::test]
async fn a_preview_says_what_then_really_changes() {
    throughout(async |trial, dice| {
        let (ward, change) = (&trial.ward, trial.change(dice).await);
        let caller = dice.pick(&[ward.as_alice(), ward.as_alice(), ward.as_tom()]);
        let mut overview = ward.overview(caller).await;
        let offered = permitted(overview.consider(&ward.hospital, &change).await);
        let before = trial.permits().await;
        assert_eq!(trial.apply(caller, &change).await, offered, "{change:?}");
        let after = trial.permits().await;

        let (mut loses, mut gains) = (Permits::new(), Permits::new());
        for effect in if offered { overview.preview(&change) } else { Vec::new() } {
            let Some(who) = effect.viewer.id() else { continue };
            for (cells, shown) in [(&mut loses, effect.loses), (&mut gains, effect.gains)] {
                cells.extend(shown.reads.iter().map(|entry| (who, entry.id, Operation::Read)));
                cells.extend(shown.amends.iter().map(|entry| (who, entry.id, Operation::Write)));
            }
        }
        // Until something names her, Fay is previewed as her role.
        let named = |who| {
            overview.viewers().iter().any(|viewer| viewer.id() == Some(who))
                || change.terms().iter().any(|terms| terms.person() == Some(who))
        };
        let only_in = |one: &Permits, other: &Permits| -> Permits {
            let known = one.difference(other).filter(|cell| overview.entry(cell.1).is_some());
            known.filter(|cell| cell.0 != ward.fay || named(ward.fay)).copied().collect()
        };
        let real = (only_in(&before, &after), only_in(&after, &before));
        assert_eq!((loses, gains), real, "{change:?}");
    })
    .await;
}
