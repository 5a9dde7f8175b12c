// Chain reads the name in a client's certificate, through pointers and a slice
// of which any may be nil.
package main

import (
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"fmt"
	"net/http"

	"github.com/safe/safe"
)

func client(req *http.Request) string {
	return safe.PathOr(req, "anonymous", "TLS", "PeerCertificates", 0, "Subject", "CommonName")
}

func main() {
	cert := &x509.Certificate{Subject: pkix.Name{CommonName: "billing-service"}}

	fmt.Println("plain HTTP:    ", client(&http.Request{}))
	fmt.Println("no certificate:", client(&http.Request{TLS: &tls.ConnectionState{}}))
	fmt.Println("mutual TLS:    ", client(&http.Request{TLS: &tls.ConnectionState{PeerCertificates: []*x509.Certificate{cert}}}))
}
