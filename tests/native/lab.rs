use tickscope::kernel::{CalendarPolicy, SetKind};
use tickscope::unstable::models::hold::{Increment, Pattern};
use tickscope::unstable::player::lab::{Candidate, Setup, Trial};

fn comparisons(setup: &Setup, candidate: Candidate, pending: u32) -> Option<f64> {
    setup.measure(Trial { candidate, pending }, &|| 0.0).map(|cost| cost.comparisons)
}

#[test]
fn increments_have_the_mean_of_their_formulas() {
    for increment in Increment::ALL {
        let table = increment.table(1 << 17);
        let expected = if increment == Increment::Simultaneous { 0.0 } else { 1.0 };
        assert!(
            (table.iter().sum::<f64>() / table.len() as f64 - expected).abs() < 0.03,
            "{increment:?}"
        );
    }
}

#[test]
fn the_hold_model_costs_what_theory_says() {
    let setup = Setup::default();
    // With exponential increments a new event is as likely to land anywhere, and only every second
    // operation is an insertion.
    assert!(
        (comparisons(&setup, Candidate::of(SetKind::List), 1000).unwrap() / 250.0 - 1.0).abs()
            < 0.02
    );
    assert!(
        (8.0..11.0).contains(&comparisons(&setup, Candidate::of(SetKind::Heap), 1000).unwrap())
    );
    assert!([100, 30_000].iter().all(|&pending| {
        comparisons(&setup, Candidate::calendar(CalendarPolicy::SelfTuning), pending).unwrap() < 2.5
    }));
    assert_eq!(comparisons(&setup, Candidate::of(SetKind::List), 30_000), None);
}

#[test]
fn self_tuning_recovers_from_a_sudden_change_and_browns_rule_does_not() {
    let setup = Setup { pattern: Pattern::Shift, ..Setup::default() };
    assert!(
        comparisons(&setup, Candidate::calendar(CalendarPolicy::SelfTuning), 1000).unwrap() < 3.0
    );
    assert!(comparisons(&setup, Candidate::calendar(CalendarPolicy::Brown), 1000).unwrap() > 200.0);
}

#[test]
fn the_default_set_is_not_cut_off_by_a_sudden_change_among_a_million() {
    let setup = Setup { pattern: Pattern::Shift, ..Setup::default() };
    let [calendar, heap] =
        [Candidate::calendar(CalendarPolicy::SelfTuning), Candidate::of(SetKind::Heap)]
            .map(|candidate| comparisons(&setup, candidate, 1_000_000).unwrap());
    assert!(calendar < 2.0 * heap, "{calendar} against {heap}");
}

#[test]
fn the_default_set_never_compares_much_more_than_the_heap() {
    for (pattern, increment) in [Pattern::Hold, Pattern::UpDown]
        .into_iter()
        .flat_map(|pattern| Increment::ALL.map(|increment| (pattern, increment)))
    {
        let setup = Setup { pattern, increment, ..Setup::default() };
        let [calendar, heap] =
            [Candidate::calendar(CalendarPolicy::SelfTuning), Candidate::of(SetKind::Heap)]
                .map(|candidate| comparisons(&setup, candidate, 3000).unwrap());
        assert!(calendar < 2.0 * heap, "{pattern:?} {increment:?}: {calendar} against {heap}");
    }
}

#[test]
fn too_wide_walks_and_too_narrow_scans() {
    let [narrow, right, wide] =
        [4e-5, 0.004, 1.0].map(|width| Setup { width, ..Setup::default() }.tuning());
    assert!(narrow.looks_per_removal > 40.0 && narrow.comparisons_per_insertion < 2.0);
    assert!(right.looks_per_removal < 2.0 && right.comparisons_per_insertion < 2.0);
    assert!(wide.looks_per_removal < 2.0 && wide.comparisons_per_insertion > 40.0);
    assert_eq!((wide.occupancy.len(), wide.occupancy.iter().sum()), (512, 500));
}

#[test]
fn a_scenarios_own_operations_can_be_raced_and_shared() {
    let setup =
        Setup { scenario: Some(crate::support::example("calendar-figure-1")), ..Setup::default() };
    // Worked by hand: inserting the ten times from the back takes 32 comparisons, in 20 operations.
    assert_eq!(comparisons(&setup, Candidate::of(SetKind::List), 0), Some(32.0 / 20.0));
    assert_eq!(Setup::from_link(&setup.link("https://example.org/")), Ok(setup));
    let with_cancels =
        Setup { scenario: Some(crate::support::example("ring-ls")), ..Setup::default() };
    assert!(
        with_cancels
            .trials()
            .iter()
            .all(|trial| comparisons(&with_cancels, trial.candidate, 0).is_some())
    );
}
