package umbridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A UM-Bridge server for a steel cantilever with a load at its tip: java Beam.java [port].
 *
 * <p>It takes [length, height] in m and [load] in N, and gives [stress] at the root in MPa and the
 * deflection in mm at each station. A real model would use one of UM-Bridge's own libraries.
 */
public class Beam {
  private static final double STIFFNESS = 210e9;

  public static void main(String[] arguments) throws IOException {
    int port = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 4242;
    HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext("/", Beam::answer);
    server.start();
    System.out.println("Serving beam at http://127.0.0.1:" + server.getAddress().getPort());
  }

  private static void answer(HttpExchange exchange) throws IOException {
    String request = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    int stations = (int) setting(request, "stations", 20);
    String reply =
        switch (exchange.getRequestURI().getPath()) {
          case "/Info" -> "{\"protocolVersion\": 1.0, \"models\": [\"beam\"]}";
          case "/ModelInfo" -> "{\"support\": {\"Evaluate\": true}}";
          case "/InputSizes" -> "{\"inputSizes\": [2, 1]}";
          case "/OutputSizes" -> "{\"outputSizes\": [1, " + stations + "]}";
          case "/Evaluate" -> evaluate(input(request), setting(request, "width", 0.1), stations);
          default -> "";
        };
    try (exchange) {
      exchange.sendResponseHeaders(reply.isEmpty() ? 404 : 200, 0);
      exchange.getResponseBody().write(reply.getBytes(UTF_8));
    }
  }

  private static String evaluate(double[] input, double width, int stations) {
    double length = input[0];
    double height = input[1];
    double load = input[2];
    double inertia = width * Math.pow(height, 3) / 12;
    double[] deflection = new double[stations];
    for (int i = 0; i < stations; i++) {
      double x = length * (i + 1) / stations;
      deflection[i] = 1e3 * load * x * x * (3 * length - x) / (6 * STIFFNESS * inertia);
    }
    double stress = 1e-6 * load * length * height / (2 * inertia);
    return "{\"output\": [[" + stress + "], " + Arrays.toString(deflection) + "]}";
  }

  private static double[] input(String request) {
    String vectors = request.replaceFirst("(?s).*\"input\"\\s*:(.*?]\\s*]).*", "$1");
    return Arrays.stream(vectors.replaceAll("[\\[\\]]", "").split(","))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static double setting(String request, String key, double usual) {
    Matcher value = Pattern.compile("\"" + key + "\"\\s*:\\s*([-+.\\deE]+)").matcher(request);
    return value.find() ? Double.parseDouble(value.group(1)) : usual;
  }
}
