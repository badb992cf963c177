//! Pictures, read back as geometry, and the writing of their files.

use std::collections::BTreeMap;
use std::fs;

use roxmltree::{Document, Node};

use crate::run::{answer, feed, run};

type Point = (i32, i32);
const RADIUS: i32 = 16;

fn numbers(text: &str) -> Vec<i32> {
    text.split([' ', ',', '(', ')']).filter_map(|word| word.parse().ok()).collect()
}

/// An element's points, on the page.
fn points(node: Node<'_, '_>) -> Vec<Point> {
    let attribute = |name| node.attribute(name).map(numbers).unwrap_or_default();
    let shifts = node.ancestors().filter_map(|node| node.attribute("transform")).map(numbers);
    let (x, y) = shifts.fold((0, 0), |(x, y), shift| (x + shift[0], y + shift[1]));
    let own = [attribute("cx"), attribute("cy"), attribute("points")].concat();
    own.chunks(2).map(|point| (point[0] + x, point[1] + y)).collect()
}

fn is_within(a: Point, b: Point, distance: i32) -> bool {
    (a.0 - b.0).pow(2) + (a.1 - b.1).pow(2) < distance.pow(2)
}

#[test]
fn every_arrow_is_right_and_nothing_overlaps() {
    let maps =
        ["4x^3+x+1", "6x^3+2x^2+x+1", "rc6", "coveyou", "x^2+1", "x^3", "2x+1", "x", "-x", "5"];
    let binary = maps.into_iter().flat_map(|map| [2, 4, 32, 256].map(|size| (map, size)));
    let loops = [3, 5, 6, 7, 31, 33, 45, 97, 255].map(|size| ("x+1", size));
    for (map, size) in binary.chain(loops).chain([("x^2+1", 100), ("3x", 91)]) {
        let svg = answer(&format!("draw {map} -m {size}"));
        let document = Document::parse(&svg).unwrap();
        let all = |tag| document.descendants().filter(move |node| node.has_tag_name(tag));
        let label =
            |circle: Node<'_, '_>| circle.next_sibling().unwrap().text().unwrap().parse().unwrap();
        let centres: BTreeMap<u32, Point> =
            all("circle").map(|c| (label(c), points(c)[0])).collect();
        let page = numbers(document.root_element().attribute("viewBox").unwrap());
        let near = |point, distance| -> Vec<u32> {
            centres
                .iter()
                .filter(|(_, centre)| is_within(point, **centre, distance))
                .map(|(x, _)| *x)
                .collect()
        };
        for (&state, &(x, y)) in &centres {
            assert_eq!(near((x, y), 2 * RADIUS + 2), [state], "{map} {size}");
            assert!(x > RADIUS && y > RADIUS && x + RADIUS < page[2] && y + RADIUS < page[3]);
        }

        let mut arrows = BTreeMap::new();
        for (line, head) in all("polyline").map(points).zip(all("polygon").map(points)) {
            arrows.insert(near(line[0], RADIUS + 2)[0], near(head[0], RADIUS + 2)[0]);
            for stroke in line.windows(2) {
                let ((x0, y0), (x1, y1)) = (stroke[0], stroke[1]);
                let closest = |(x, y): Point| {
                    (x.clamp(x0.min(x1), x0.max(x1)), y.clamp(y0.min(y1), y0.max(y1)))
                };
                assert!(
                    !centres.values().any(|&c| is_within(closest(c), c, RADIUS)),
                    "{map} {size}"
                );
            }
        }
        let states: String = (0..size).map(|x| format!("{x}\n")).collect();
        let images: String = arrows.values().map(|y| format!("{y}\n")).collect();
        feed(&format!("eval {map} -m {size} -"), states).expect(0, &images, "");
    }
}

#[test]
fn a_scatter_plots_each_state_against_the_next() {
    let svg = answer("draw x+1 -w 1 --scatter --from 0 -n 2");
    assert!(svg.contains("M128.0 128.0h0M384.0 384.0h0"), "{svg}");
    Document::parse(&answer("draw nist-qcg2 --scatter")).unwrap();
    run("draw x --scatter -n 100001").expect(2, "", "100000");
}

#[test]
fn the_users_text_stays_out_of_the_picture() {
    let svg = answer("draw f(<script>)=x+1;//</svg> -w 2");
    assert!(Document::parse(&svg).is_ok() && !svg.contains("script"));
}

#[test]
fn the_readmes_pictures_are_current() {
    for (name, map) in [("f", "4x^3+x+1 -w 4"), ("g", "6x^3+2x^2+x+1 -w 3")] {
        let path = format!("{}/../../docs/{name}.svg", env!("CARGO_MANIFEST_DIR"));
        assert_eq!(fs::read_to_string(path).unwrap(), answer(&format!("draw {map}")));
    }
}

#[test]
#[cfg(unix)]
fn a_failed_write_leaves_the_file_as_it_was() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("old.svg"), folder.path().join("link.svg"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    let draw = |limit: &str, width: u32| {
        // With the signal ignored, a write beyond the file size limit fails as on a full disk.
        let script =
            format!("trap '' XFSZ; ulimit -f {limit}; exec \"$0\" draw x+1 -w {width} -o \"$1\"");
        let output = std::process::Command::new("sh")
            .args(["-c", &script, crate::run::PROGRAM])
            .arg(&link)
            .output();
        output.unwrap().status.code()
    };
    assert_eq!([draw("1", 8), draw("unlimited", 9)], [Some(2); 2]);
    assert_eq!(
        (fs::read_to_string(&file).unwrap(), folder.path().read_dir().unwrap().count()),
        ("old".into(), 2)
    );

    assert_eq!(draw("unlimited", 8), Some(0));
    assert_eq!(fs::read_to_string(&file).unwrap(), answer("draw x+1 -w 8"));
    assert!(link.is_symlink() && file.metadata().unwrap().permissions().mode() & 0o777 == 0o640);
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_is_written_where_the_shell_would_write_it() {
    let folder = tempfile::tempdir().unwrap();
    let picture = answer("draw x+1 -w 2");
    // Root ignores a folder's permissions unless it gives up that right.
    let script = |steps: &str| {
        let draw = "draw() { $(test $(id -u) = 0 && echo setpriv --bounding-set=-dac_override) \"$0\" draw x+1 -w 2 -o \"$1\"; }";
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("{draw}; {steps}"), crate::run::PROGRAM]).current_dir(&folder);
        String::from_utf8(shell.output().unwrap().stdout).unwrap()
    };
    for (steps, expected) in [
        ("echo old > log; draw /dev/stdout >> log; cat log", format!("old\n{picture}")),
        ("echo old > log; draw /dev/fd/3 3>> log; cat log", format!("old\n{picture}")),
        ("{ draw /dev/stdout; echo end; } > log; cat log", format!("{picture}end\n")),
        ("ln -s absent dangling; draw dangling; test -L dangling && cat absent", picture.clone()),
        ("seq 9999 > one; ln one two; draw one; cat two", picture.clone()),
        (
            "mkdir shut; : > shut/a; chmod 555 shut; draw shut/a; cat shut/a; chmod 755 shut",
            picture.clone(),
        ),
        ("echo old > kept; chmod 444 kept; draw kept || cat kept", "old\n".into()),
        ("echo old > a; ln a b; trap '' XFSZ; (ulimit -f 1; draw a) || cat b", "old\n".into()),
        ("umask 022; draw new; stat -c %a new", "644\n".into()),
    ] {
        assert_eq!(script(steps), expected, "{steps}");
    }
}
