//! Theorem 1 and the numbering of classes.

use fp_core::{BigUint, Classes, ErrorKind, Limits, Parity, Selection, class_count};

/// Theorem 1 as the paper states it, over the whole palindrome.
fn is_permissible(entries: &[u8]) -> bool {
    let [_, p_before, _, q_before] = entries
        .iter()
        .fold([0, 1, 1, 0], |[p, p1, q, q1], a| [(a * p + p1) % 2, p, (a * q + q1) % 2, q]);
    p_before * q_before == 0
}

#[test]
fn classes_are_the_permissible_palindromes_in_order() {
    let limits = Limits::default();
    for length in 0..20usize {
        let free = length.div_ceil(2);
        let palindrome = |bits: u32| {
            (0..length)
                .map(|i| (bits >> (free - 1 - i.min(length - 1 - i)) & 1) as u8)
                .collect::<Vec<_>>()
        };
        let expected: Vec<Vec<u8>> =
            (0..1 << free).map(palindrome).filter(|entries| is_permissible(entries)).collect();
        let listed: Vec<Parity> = Classes::new(length + 1, &limits).unwrap().collect();
        assert_eq!(
            listed.iter().map(|parity| parity.entries().collect::<Vec<_>>()).collect::<Vec<_>>(),
            expected
        );
        assert_eq!(class_count(length + 1, &limits).unwrap(), expected.len().into());
        for (parity, class) in listed.iter().zip(1u64..) {
            assert_eq!(parity.class(), Some(class));
            assert_eq!(
                Classes::starting_at(length + 1, &class.into(), &limits).unwrap().next().as_ref(),
                Some(parity)
            );
        }
    }
}

#[test]
fn long_periods_are_numbered_without_listing() {
    let (limits, mut random) = (Limits::default(), 1u64);
    for period in [99, 100, 101, 1000] {
        let count = class_count(period, &limits).unwrap();
        assert_eq!(Classes::starting_at(period, &count, &limits).unwrap().count(), 1);
        assert_eq!(
            Classes::starting_at(period, &(&count + 1u32), &limits).unwrap_err().kind(),
            ErrorKind::OutsideDomain
        );
        for _ in 0..20 {
            random = random.wrapping_mul(6364136223846793005).wrapping_add(1);
            let class: BigUint = ((&count * random) >> 64u32) + 1u32;
            let parity = Classes::starting_at(period, &class, &limits).unwrap().next().unwrap();
            assert!(is_permissible(&parity.entries().collect::<Vec<_>>()));
            assert_eq!(parity.class().map(BigUint::from), (period <= 100).then_some(class));
        }
    }
}

#[test]
fn polynomial_quotients_are_accepted_exactly_if_every_pattern_is_permissible() {
    type ParityAt = fn(u8, u8) -> u8;
    let forms: [(&str, ParityAt); 6] = [
        ("2", |_, _| 0),
        ("2u+1", |_, _| 1),
        ("u+1", |u, _| (u + 1) % 2),
        ("v+2", |_, v| v),
        ("u*v+2", |u, v| u * v),
        ("u^2+u+v+1", |_, v| (v + 1) % 2),
    ];
    let mut refused = 0;
    for (length, choice) in
        (1..=6usize).flat_map(|length| (0..216usize).map(move |choice| (length, choice)))
    {
        let chosen: Vec<_> = (0..length)
            .map(|i| forms[choice / 6usize.pow(i.min(length - 1 - i) as u32) % 6])
            .collect();
        let holds_at = |u: u8, v: u8| {
            is_permissible(
                &chosen.iter().map(|(_, parity)| parity(u % 2, v % 2)).collect::<Vec<_>>(),
            )
        };
        match Selection::quotients(
            &chosen.iter().map(|(text, _)| *text).collect::<Vec<_>>().join(","),
        )
        .family()
        {
            Ok(_) => assert!((0..4).all(|point| holds_at(point / 2, point))),
            Err(error) => {
                let message = error.to_string();
                let named = |name: &str| {
                    message.split(name).nth(1).map_or(0, |rest| rest.as_bytes()[0] - b'0')
                };
                assert!(
                    error.kind() == ErrorKind::NotPermissible
                        && !holds_at(named("u = "), named("v = ")),
                    "{message}"
                );
                refused += 1;
            }
        }
    }
    assert!(refused > 100);
}

#[test]
fn many_free_parities_are_refused_with_a_point() {
    let names: Vec<String> = (0..60).chain((0..60).rev()).map(|i| format!("u{i}+1")).collect();
    assert_eq!(
        Selection::quotients(&names.join(",")).family().unwrap_err().kind(),
        ErrorKind::NotPermissible
    );
}

#[test]
fn shards_of_families_are_the_whole_in_order() {
    let names = |selection: Selection| {
        selection
            .families()
            .unwrap()
            .map(|family| family.unwrap().name().to_owned())
            .collect::<Vec<_>>()
    };
    for count in [1, 3, 7, 60] {
        let shard = |index| {
            names(Selection::periods(1..=9).shard(format!("{index}/{count}").parse().unwrap()))
        };
        assert_eq!(
            (1..=count).flat_map(shard).collect::<Vec<_>>(),
            names(Selection::periods(1..=9))
        );
    }
}
