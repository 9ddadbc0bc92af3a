//! How two bounds are shown.

use alpaga::unstable::{Interval, shown_interval};

#[test]
fn one_number_stands_for_two_bounds_only_if_both_round_to_it() {
    for (lower, upper, shown) in [
        (0.4459, 0.4462, "0.446"),
        (0.4453, 0.4462, "between 0.445 and 0.447"),
        (0.9071, 0.9675, "between 0.907 and 0.968"),
        (19.3711, 19.3721, "19.37"),
        (-6.0116, -3.3754, "between -6.012 and -3.375"),
        (0.999_998_55, 0.999_998_65, "0.999999"),
        (0.9996, 1.0, "between 0.9996 and 1"),
        (0.0, 0.0003, "between 0 and 0.0003"),
        (-1e-9, 1e-9, "0.000"),
        (-10.000_000_01, -9.999_999_99, "-10.00"),
        (1.0, 1.0, "1"),
        (2.5, f64::INFINITY, "between 2.500 and infinity"),
        (f64::INFINITY, f64::INFINITY, "infinity"),
    ] {
        assert_eq!(shown_interval(Interval { lower, upper }, 0.001), shown);
    }
}

#[test]
fn bounds_are_rounded_outwards() {
    let mut dice = fastrand::Rng::with_seed(2009);
    for _ in 0..5000 {
        let lower = (dice.f64() - 0.3) * 10f64.powi(dice.i32(-6..7));
        let interval = Interval { lower, upper: lower + dice.f64() * 10f64.powi(dice.i32(-9..2)) };
        let rounded = interval.rounded();
        assert!(rounded.lower <= interval.lower && interval.upper <= rounded.upper, "{interval:?}");
        assert!(interval.lower - rounded.lower <= 1e-9 * lower.abs(), "{interval:?}");
        let shown = shown_interval(interval, 0.001);
        if let ["between", least, "and", most] = shown.split(' ').collect::<Vec<_>>()[..] {
            assert!(least.parse::<f64>().unwrap() <= lower && interval.upper <= most.parse().unwrap(), "{shown}");
        }
    }
}
