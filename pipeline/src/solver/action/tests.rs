use super::*;
use crate::algebra::system_file::parse_system;
use crate::solver::normal::normal_sample;

const CONICS: &str = "unknowns: x, y
    a1*x^2 + a2*x*y + a3*y^2 + a4*x + a5*y + a6
    b1*x^2 + b2*x*y + b3*y^2/3 + b4*x + b5*y + b6";

fn monomials(list: &[[u32; 2]]) -> Vec<Monomial> {
    list.iter().map(|monomial| monomial.to_vec()).collect()
}

/// Both conics times 1, x and y.
fn conics(basis: &[[u32; 2]]) -> Result<ActionSolver> {
    let rows =
        [0, 1].map(|i| monomials(&[[0, 0], [1, 0], [0, 1]]).into_iter().map(move |m| (i, m)));
    let rows = rows.into_iter().flatten().collect();
    ActionSolver::from_rows(&parse_system(CONICS)?, 0, rows, monomials(basis), &Context::default())
}

fn both_partitions() -> [Solver; 2] {
    let direct = conics(&[[0, 0], [1, 0], [0, 1], [1, 1]]).unwrap().as_template().unwrap();
    let template = Template {
        partition: Partition::Reciprocal,
        eliminated: monomials(&[[0, 0], [0, 3], [0, 1], [1, 2], [0, 2], [3, 0]]),
        basis: monomials(&[[1, 0], [2, 0], [1, 1], [2, 1]]),
        ..direct.template.clone()
    };
    let reciprocal = Solver::new(direct.equations.clone(), template, 4, direct.instance.clone());
    [direct, reciprocal.unwrap()]
}

#[test]
fn the_action_matrix_is_the_schur_complement_modulo_primes() {
    let mut random = Sequence::new(7);
    for solver in both_partitions() {
        for prime in [1_000_003, (1 << 61) - 1] {
            let point: Vec<u64> = (0..12).map(|_| random.below(prime)).collect();
            let schur = solver.complement_modulo(prime, &point).unwrap().unwrap();
            assert!(schur.iter().flatten().filter(|&&entry| entry > 1).count() >= 8);
            assert_eq!(solver.to_action().matrix_modulo(prime, &point).unwrap(), Some(schur));
        }
        assert_eq!(solver.complement_modulo(7, &[0; 12]).unwrap(), None);
        assert!(solver.to_action().matrix_modulo(9, &[1; 12]).is_err());
    }
}

#[test]
fn the_action_matrix_is_the_schur_complement_in_floats() {
    for (solver, index) in both_partitions().iter().flat_map(|s| (0..20).map(move |i| (s, i))) {
        let data = normal_sample(3, index, 12);
        let schur = solver.complement(&data).unwrap().unwrap();
        let action = solver.to_action().matrix(&data).unwrap().unwrap();
        for (a, b) in schur.concat().iter().zip(action.concat()) {
            assert!((a - b).abs() <= 1e-9 * (1.0 + a.abs()), "{a} is not {b}");
        }
        // The trace is the sum of x, or of 1/x, over the solutions.
        let solutions = solver.solve_instance(&data, false, false).unwrap().solutions;
        let eigenvalues =
            solutions.iter().map(|one| match (one.values[0], solver.template.partition) {
                ([re, _], Partition::Direct) => re,
                ([re, im], Partition::Reciprocal) => re / (re * re + im * im),
            });
        let trace: f64 = (0..4).map(|i| action[i][i]).sum();
        assert!((eigenvalues.sum::<f64>() - trace).abs() <= 1e-8 * (1.0 + trace.abs()));
    }
}

#[test]
fn the_round_trip_gives_the_template_back() {
    for solver in both_partitions() {
        let back = solver.to_action().as_template().unwrap();
        assert_eq!(back.to_certificate(), solver.to_certificate());
    }
}

#[test]
fn the_monomials_are_split_as_in_the_paper() {
    let [direct, reciprocal] = both_partitions().map(|solver| solver.to_action());
    assert_eq!(direct.reducible(), monomials(&[[2, 0], [2, 1]]));
    assert_eq!(direct.excess(), monomials(&[[3, 0], [1, 2], [0, 3], [0, 2]]));
    assert_eq!(reciprocal.unknowns(), ["x", "y", "lambda"]);
    assert_eq!(
        (reciprocal.action(), reciprocal.rows().len(), reciprocal.excess().len()),
        (2, 10, 6)
    );
    assert_eq!(reciprocal.reducible(), [[1, 0, 1], [2, 0, 1], [1, 1, 1], [2, 1, 1]]);
}

#[test]
fn a_false_action_solver_is_refused() {
    assert!(conics(&[[0, 0], [1, 0], [0, 1]]).unwrap_err().to_string().contains("not square"));
    let rows = vec![(0, vec![0]), (1, vec![0])];
    let system = parse_system("unknowns: x\nx^2 + a*x = b\n2*x^2 + c*x = 2*b").unwrap();
    let refusal =
        ActionSolver::from_rows(&system, 0, rows, vec![vec![1]], &Context::default()).unwrap_err();
    assert!(refusal.to_string().contains("do not reduce"));
}
