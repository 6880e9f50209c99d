// swift-tools-version:5.7
import PackageDescription

let package = Package(
    name: "Sum",
    targets: [.target(name: "Sum"), .testTarget(name: "SumTests", dependencies: ["Sum"])]
)
