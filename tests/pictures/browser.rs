//! Headless Chromium, driven over the pipe of its DevTools protocol.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::common::Desk;

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --disable-dev-shm-usage --remote-debugging-pipe \
                     --window-size=1200,800";

pub struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
    /// What the page fetched, and the errors that its script threw.
    pub requests: Vec<String>,
    pub errors: Vec<Value>,
}

impl Browser {
    pub fn start(desk: &Desk) -> Self {
        // Chromium's sandbox does not start for root.
        let is_root = desk.path("").metadata().unwrap().uid() == 0;
        let mut process = Command::new("sh")
            .args([
                "-c",
                r#"exec chromium "$@" 3<&0 4>&1 >/dev/null 2>&1"#,
                "chromium",
            ])
            .args(
                FLAGS
                    .split_whitespace()
                    .chain(is_root.then_some("--no-sandbox")),
            )
            .arg(format!(
                "--user-data-dir={}",
                desk.path("profile").display()
            ))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Self {
            process,
            replies,
            session: None,
            calls: 0,
            requests: Vec::new(),
            errors: Vec::new(),
        };
        let target =
            browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        browser.session = Some(
            browser.call(
                "Target.attachToTarget",
                json!({"targetId": target, "flatten": true}),
            )["sessionId"]
                .take(),
        );
        for domain in ["Network", "Runtime"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut call = json!({"id": self.calls, "method": method, "params": params});
        if let Some(session) = &self.session {
            call["sessionId"] = session.clone();
        }
        self.process
            .stdin
            .as_mut()
            .unwrap()
            .write_all(format!("{call}\0").as_bytes())
            .unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "Chromium ended");
            let mut message: Value = serde_json::from_slice(&bytes).unwrap();
            match message["method"].as_str() {
                Some("Network.requestWillBeSent") => self
                    .requests
                    .push(message["params"]["request"]["url"].to_string()),
                Some("Runtime.exceptionThrown") => self.errors.push(message),
                None if message["id"] == self.calls => {
                    assert!(message["error"].is_null(), "{message}");
                    return message["result"].take();
                }
                _ => {}
            }
        }
    }

    pub fn value(&mut self, script: &str) -> Value {
        let mut reply = self.call(
            "Runtime.evaluate",
            json!({"expression": script, "returnByValue": true}),
        );
        assert!(reply["exceptionDetails"].is_null(), "{reply}");
        reply["result"]["value"].take()
    }

    pub fn open(&mut self, desk: &Desk, name: &str) {
        self.call(
            "Page.navigate",
            json!({"url": format!("file://{}", desk.path(name).display())}),
        );
        for _ in 0..600 {
            if self.value(&format!(
                "location.href.endsWith('{name}') && document.readyState == 'complete'"
            )) == true
            {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(100));
        }
        panic!("{name} does not load");
    }

    pub fn text(&mut self, selector: &str) -> String {
        self.value(&format!("document.querySelector('{selector}').textContent"))
            .as_str()
            .unwrap()
            .to_owned()
    }

    pub fn label(&mut self, selector: &str) -> String {
        let label = self.value(&format!("document.querySelector('{selector}').ariaLabel"));
        label.as_str().unwrap().to_owned()
    }

    /// Clicks with the mouse on the first element that the selector finds with this text in it.
    pub fn click(&mut self, selector: &str, text: &str) {
        let middle = self.value(&format!(
            "{{ const element = [...document.querySelectorAll('{selector}')].find(each => each.textContent.includes('{text}'));
                const box = element.getBoundingClientRect();
                [box.x + box.width / 2, box.y + box.height / 2] }}"
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            self.call(
                "Input.dispatchMouseEvent",
                json!({"type": kind, "x": middle[0], "y": middle[1], "button": "left", "clickCount": 1}),
            );
        }
    }

    pub fn press(&mut self, key: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call(
                "Input.dispatchKeyEvent",
                json!({"type": kind, "key": key, "code": key}),
            );
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // It ends when its pipe closes.
        drop(self.process.stdin.take());
        _ = self.process.wait();
    }
}
