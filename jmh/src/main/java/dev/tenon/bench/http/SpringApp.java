package dev.tenon.bench.http;

import dev.tenon.bench.graph.*;
import dev.tenon.bench.resources.Resource;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.*;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.context.support.GenericWebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.*;

/**
 * The endpoint work in Spring MVC: an interceptor, a singleton controller, and request-scoped beans
 * without proxies.
 */
final class SpringApp implements App {
  @Configuration(proxyBeanMethods = false)
  @EnableWebMvc
  static class Setup implements WebMvcConfigurer, HandlerInterceptor {
    @Override
    public void addInterceptors(InterceptorRegistry registry) {
      registry.addInterceptor(this);
    }

    @Override
    public boolean preHandle(
        HttpServletRequest request, HttpServletResponse response, Object handler) {
      boolean allowed = Resource.KEY.equals(request.getHeader("X-Key"));
      if (!allowed) {
        response.setStatus(403);
      }
      return allowed;
    }
  }

  @RestController
  record Controller(BeanFactory beans) {
    @GetMapping(path = PATH, produces = "application/json")
    Answer work(@RequestParam("n") int n) {
      return Answer.of(n, (Handler) beans.getBean("Handler"));
    }
  }

  @Override
  public Running start(String work) throws Exception {
    ServletContextHandler jetty = new ServletContextHandler();
    GenericWebApplicationContext context =
        new GenericWebApplicationContext(jetty.getServletContext());
    new AnnotatedBeanDefinitionReader(context).register(Setup.class, Controller.class);
    SpringWiring.register(context);
    DispatcherServlet servlet = new DispatcherServlet(context);
    servlet.setPublishEvents(false);
    return BareJetty.serve(jetty, servlet);
  }
}
