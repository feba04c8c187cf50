import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Runs a main class once for each line of input, which it gets as a file after its options. */
class Repeat {
    public static void main(String[] words) throws Exception {
        Method main = Class.forName(words[0]).getMethod("main", String[].class);
        Path file = Files.createTempFile(Path.of(System.getenv().getOrDefault("TMPDIR", "/tmp")), "", "");
        String[] options = Arrays.copyOfRange(words, 1, words.length + 1);
        options[options.length - 1] = file.toString();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
        System.out.println("@@ ready");
        for (String line; (line = input.readLine()) != null; ) {
            Files.writeString(file, line + "\n");
            main.invoke(null, (Object) options);
            System.out.println("@@ done");
        }
    }
}
