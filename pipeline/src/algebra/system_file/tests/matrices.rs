use super::{MEMORY, expanded, parse_system, polynomial, texts, within};

const DEFINITIONS: &str = "unknowns: x
let A = matrix(A, 3, 3)
let B = matrix(B, 3, 3)
let u = vector(u, 3)
let v = vector(v, 3)
x
";

#[test]
fn identities_hold() {
    for (identity, count) in [
        ("det(A*B) = det(A)*det(B)", 1),
        ("A*adjugate(A) = det(A)*identity(3)", 9),
        ("(A*B)' = transpose(B)*A'", 9),
        ("A^3 - trace(A)*A^2 + trace(adjugate(A))*A = det(A)*A^0", 9),
        ("cross(u, v) = [u2*v3 - u3*v2, u3*v1 - u1*v3, u1*v2 - u2*v1]", 3),
        ("skew(u) = [0, -u3, u2; u3, 0, -u1; -u2, u1, 0]", 9),
        ("dot(u, v')*A = u'*v*A", 9),
        ("det([u, v, A[:,2]]) = dot(cross(u, v), [A12, A22, A32])", 1),
        ("A[2,:] = [[A21, A22, A23]]", 3),
        ("A[1,2] + v[3] + u'[2] = A12 + v3 + u2", 1),
        ("diag(1, 2, x)*u/2 = diag(u)*[1/2, 1, x/2]", 3),
        ("[A, u;]*[v; 1] = A*v + u", 3),
        ("0 = diff(det(x*A + B), x) - trace(adjugate(x*A + B)*A)", 1),
        ("diff([x^3, -u1*x, 5], x) - [3*x^2, -u1, 0] = 0", 3),
        ("matrix(M, 2, 10)[1,10] + vector(w, 12)[11] = M1_10 + w11", 1),
        ("adjugate(x) = Det([x]) - x + 1", 1),
    ] {
        assert_eq!(
            expanded(&format!("{DEFINITIONS}{identity}"))[1..],
            vec!["0"; count],
            "{identity}"
        );
    }
}

#[test]
fn a_matrix_equation_goes_row_by_row() {
    let system = parse_system("unknowns: vector(x, 2)\n[[x1, x2], [1, a]] = [b, 0; c, d]").unwrap();
    assert_eq!(system.unknowns(), ["x1", "x2"]);
    assert_eq!(texts(&system), ["x1 - b", "x2", "-c + 1", "a - d"]);
    assert_eq!(system.place(2), "the system, line 2, entry [2,1]");
}

#[test]
fn determinants_share_their_minors() {
    let system = parse_system("unknowns: A11\ndet(matrix(A, 8, 8))").unwrap();
    // 64 entries, and k products and k − 1 sums for each minor of k ≥ 2 columns.
    assert_eq!(system.program().nodes().len(), 64 + (1024 - 8) + (1024 - 255));
    assert_eq!(system.expanded(&within(MEMORY)).unwrap()[0].numerator().term_count(), 40_320);
    assert_eq!(polynomial("det([a, b; c, d])").to_string(), "a*d - b*c");
}

#[test]
fn five_point_pose() {
    let system = parse_system(
        "unknowns: x, y, z
        let E = x*matrix(X,3,3) + y*matrix(Y,3,3) + z*matrix(Z,3,3) + matrix(W,3,3)
        det(E) = 0
        2*E*E'*E = trace(E*E')*E",
    )
    .unwrap();
    assert_eq!((system.equation_count(), system.parameters().len()), (10, 36));
    assert!(system.program().nodes().len() < 300);
    assert_eq!(
        system.expanded(&within(MEMORY)).unwrap()[0].numerator().term_count(),
        6 * 4 * 4 * 4
    );
}
