// A script as the first release took it. It must keep its meaning: never change this file.
fn count(word) {
    let found = 0;
    doc.start();
    while doc.try_find_next(word, #{case: true}) { found += 1; }
    found
}
let found = count("é");
doc.end();
doc.new_paragraph();
doc.run("insert-text", `${found} in ${doc.name}, line ${doc.line_number}`);
doc.left(#{times: 2, select: true});
doc.replace_all("line", "row");
