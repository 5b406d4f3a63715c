package web

import (
	"cmp"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// A site is a host name in lower case, and a port if one was given.
type site struct{ name, port string }

// parseSite reads NAME, NAME:PORT or a URL, whose scheme implies a port.
func parseSite(text string) site {
	text = strings.ToLower(strings.TrimSpace(text))
	if u, err := url.Parse(text); err == nil && u.Host != "" {
		return site{u.Hostname(), cmp.Or(u.Port(), defaultPorts[u.Scheme])}
	}
	return parseAuthority(text)
}

var defaultPorts = map[string]string{"http": "80", "https": "443"}

// parseAuthority reads NAME or NAME:PORT.
func parseAuthority(text string) site {
	text = strings.ToLower(strings.TrimSpace(text))
	if name, port, err := net.SplitHostPort(text); err == nil {
		return site{name, port}
	}
	return site{name: strings.Trim(text, "[]")}
}

func (s site) String() string {
	if s.port == "" {
		return s.name
	}
	return net.JoinHostPort(s.name, s.port)
}

// hosts are the sites in Limits.Hosts.
type hosts []site

// allow reports whether a site is ours, and not a hostile name that has been pointed at this server. A port that is not
// known fits any, since proxies often leave it out.
func (list hosts) allow(s site) bool {
	_, notAddress := netip.ParseAddr(s.name)
	return notAddress == nil || s.name == "localhost" || strings.HasSuffix(s.name, ".localhost") ||
		slices.ContainsFunc(list, func(own site) bool {
			return own.name == s.name && (own.port == s.port || own.port == "" || s.port == "")
		})
}

// checkHost gives the reason to refuse a request, if its Host header is one.
func (list hosts) checkHost(r *http.Request) error {
	if list.allow(parseAuthority(r.Host)) {
		return nil
	}
	return fmt.Errorf("this page is not served under the name %.100q; allow it with --host, or with Limits.Hosts in Go", r.Host)
}

// checkOrigin gives the reason to refuse a connection, unless it is known to come from the page itself. Another port of
// the same name is another site, so a Host header that has lost its port proves nothing.
//
// A script can set no header of a WebSocket, so those from a proxy can be believed without knowing that there is one.
func (list hosts) checkOrigin(r *http.Request) error {
	header := r.Header.Get("Origin")
	u, err := url.Parse(header)
	if err != nil || u.Host == "" {
		return fmt.Errorf("only the page itself may connect, and the Origin header %.100q names no page; a proxy must pass it on", header)
	}
	origin, written := parseSite(header), parseAuthority(u.Host)
	asked := slices.ContainsFunc(addresses(r), func(s site) bool { return s == origin || s == written })
	if list.allow(origin) && (asked || slices.Contains(list, origin) || r.Header.Get("Sec-Fetch-Site") == "same-origin") {
		return nil
	}
	remedy := fmt.Sprintf("allow %.100q with --host, or with Limits.Hosts in Go", origin)
	if list.allow(origin) {
		remedy += `, or have the proxy pass on the whole Host header (in nginx: proxy_set_header Host $http_host)`
	}
	return fmt.Errorf("only the page itself may connect, and the Origin header %.100q does not match the Host header %.100q.\n"+
		"If that origin is this page behind a proxy, %s", header, r.Host, remedy)
}

var forwardedHost = regexp.MustCompile(`(?i)(?:^|;)\s*host="?([^";]+)`)

// addresses gives what the browser may have asked for, by the Host header and by the word of the outermost proxy.
func addresses(r *http.Request) []site {
	outermost := func(header string) string {
		first, _, _ := strings.Cut(r.Header.Get(header), ",")
		return strings.TrimSpace(first)
	}
	sites := []site{parseAuthority(r.Host)}
	if host := outermost("X-Forwarded-Host"); host != "" {
		sites = append(sites, parseAuthority(host))
	}
	if match := forwardedHost.FindStringSubmatch(outermost("Forwarded")); match != nil {
		sites = append(sites, parseAuthority(match[1]))
	}
	for _, s := range sites {
		if port := outermost("X-Forwarded-Port"); s.port == "" && port != "" {
			sites = append(sites, site{s.name, port})
		}
	}
	return sites
}
