package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import radcal.core.Outside;

/**
 * Follows a page of the manual block by block, in a folder that has what a checkout has, with the JVM options that a user gets.
 * A block of text must be part of what the block before it printed, with … for what is left out.
 */
record Manual(Path folder) {
    private static final Pattern BLOCK = Pattern.compile("(?s)(?:Save this as `([^`]+)`[^`]*)?```(\\w+)\n(.*?)```");

    /** With a launcher that stands for the checkout's. */
    static Manual in(Path folder, Path launcher) throws IOException {
        Files.createSymbolicLink(folder.resolve("radcal"), launcher);
        Files.createSymbolicLink(folder.resolve("test-data"), Outside.TEST_DATA);
        return new Manual(folder);
    }

    /** Returns all that was printed. */
    String follow(String page) throws Exception {
        StringBuilder all = new StringBuilder();
        String printed = "";
        for (MatchResult block : BLOCK.matcher(Files.readString(Outside.ROOT.resolve(page)))
                .results()
                .toList()) {
            if (block.group(2).equals("text")) {
                assertThat(printed.replaceAll(" +\n", "\n")).as(page).containsPattern(pattern(block.group(3)));
            } else {
                printed = run(block.group(2), block.group(3), block.group(1));
                all.append(printed);
            }
        }
        return all.toString();
    }

    private static String pattern(String shown) {
        return "(?s)"
                + Pattern.compile("\\s*…\\s*")
                        .splitAsStream(shown.stripTrailing())
                        .filter(part -> !part.isEmpty())
                        .map(Pattern::quote)
                        .collect(Collectors.joining(".*?"));
    }

    private String run(String language, String code, String file) throws Exception {
        switch (language) {
            case "yaml":
                Files.writeString(folder.resolve(file), code);
                return "";
            case "python":
                return Outside.python(
                        "xarray, h5py, netCDF4", "import os, sys; os.chdir(sys.argv[1])\n" + code, folder);
            case "sh":
                return code.startsWith("mvn ")
                        ? maven(code)
                        : code.startsWith("./radcal serve") ? serve(code.strip()) : shell(code);
            default:
                throw new AssertionError("no test runs a block of " + language);
        }
    }

    private String shell(String code) {
        Outside.Ended ended = Outside.run(folder, Map.of("LC_ALL", "C", "JAVA_OPTS", ""), "sh", "-ec", code);
        assertThat(ended.status()).as(ended.out() + ended.err()).isZero();
        assertThat(ended.err()).as(code).isEmpty();
        return ended.out();
    }

    /** The usual port may be taken. */
    private String serve(String command) throws Exception {
        try (Radcal service =
                new Radcal(folder, Map.of("JAVA_OPTS", ""), List.of("sh", "-c", "exec " + command + " --port 0"))) {
            return service.get("/").body();
        }
    }

    /** Maven is running this test, so its commands are left to the script that runs every check. */
    private static String maven(String commands) throws IOException {
        List<List<String>> run = Files.readAllLines(Outside.ROOT.resolve(".ci/run")).stream()
                .map(line -> List.of(line.split(" ")))
                .toList();
        commands.lines()
                .forEach(command ->
                        assertThat(run).as(command).anyMatch(words -> words.containsAll(List.of(command.split(" ")))));
        return "";
    }
}
